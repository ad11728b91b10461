// The part of module.js that fetches the rest of the plugin. Grafana's SystemJS has no asynchronous `require`, so a chunk
// is a plain script that registers a CommonJS factory, as webpack's chunks do. bundle.ts supplies the declared names.

type Factory = (module: { exports: unknown }, require: (name: string) => unknown, load: typeof $chunk) => void;

/** The chunks that each chunk imports statically. */
declare const chunkImports: Record<string, string[]>;
/** The address of module.js. */
declare const moduleUri: string;
/** The packages that Grafana shares with plugins. */
declare const sharedPackages: Record<string, unknown>;

const globals = self as { rootlineChunks?: Record<string, Factory> };
globals.rootlineChunks ??= {};
const factories = globals.rootlineChunks;
const chunks = new Map<string, Promise<unknown>>();
const evaluated = new Map<string, unknown>(Object.entries(sharedPackages));

/** Announces a chunk that is part of module.js. */
export function provide(name: string, exports: unknown): void {
  evaluated.set(name, exports);
}

/** Stands in for `import()`. */
export function $chunk(name: string): Promise<unknown> {
  if (evaluated.has(name)) {
    return Promise.resolve(evaluated.get(name));
  }
  const loading = chunks.get(name) ?? evaluate(name).finally(() => chunks.delete(name));
  chunks.set(name, loading);
  return loading;
}

async function evaluate(name: string): Promise<unknown> {
  await Promise.all([fetchScript(name), ...chunkImports[name].map($chunk)]);
  const module = { exports: {} };
  factories[name](module, (imported) => evaluated.get(imported), $chunk);
  evaluated.set(name, module.exports);
  return module.exports;
}

function fetchScript(name: string): Promise<void> {
  const script = document.createElement('script');
  return new Promise<void>((resolve, reject) => {
    script.src = new URL(name, moduleUri).href;
    script.onload = () => resolve();
    script.onerror = () => reject(new Error(`Part of Rootline could not be loaded (${name}). Reload the page.`));
    // Grafana's frontend sandbox loads a script that is added in this way, and drops one that is added with `append`.
    document.head.appendChild(script);
  }).finally(() => script.remove());
}
