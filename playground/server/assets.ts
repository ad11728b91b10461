import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { type Route, sendFile } from './http.ts';

const PACKAGES = join(import.meta.dirname, '../../node_modules');
const ICONS = join(PACKAGES, '@grafana/ui/dist/public/img/icons');

/** The names that @grafana/ui asks for. It ships no fonts itself. */
const INTER_FILES: Record<string, string> = {
  Regular: '400-normal',
  Medium: '500-normal',
  Italic: '400-italic',
  MediumItalic: '500-italic',
};

/** Nor does it ship all of its icons. These are the ones that its own components use. */
const DRAWN_ICONS: Record<string, string> = {
  'mono/circle-mono.svg': 'M12 7a5 5 0 1 0 .01 0M12 9a3 3 0 1 0 .01 0M12 11a1 1 0 1 0 .01 0',
  'unicons/spinner.svg': 'M12 3a9 9 0 1 0 9 9',
  'unicons/angle-double-left.svg': 'M11 8l-4 4 4 4M17 8l-4 4 4 4',
};
const UNKNOWN_ICON = 'M7 7h10v10H7z';

/** Files that a Grafana server would serve. */
export const ASSET_ROUTES: readonly Route[] = [
  {
    path: /^\/public\/fonts\/inter\/Inter-(\w+)\.woff2$/,
    handle: ({ response, groups: [style] }) =>
      sendFile(response, PACKAGES, `@fontsource/inter/files/inter-latin-${INTER_FILES[style]}.woff2`),
  },
  {
    path: /^\/public\/fonts\/roboto\//,
    handle: ({ response }) =>
      sendFile(response, PACKAGES, '@fontsource/roboto-mono/files/roboto-mono-latin-400-normal.woff2'),
  },
  {
    path: /^\/public\/build\/img\/icons\/([\w/-]+\.svg)$/,
    async handle({ response, groups: [name] }) {
      if (existsSync(join(ICONS, name))) {
        return sendFile(response, ICONS, name);
      }
      const stroke =
        'fill="none" stroke="currentColor" stroke-width="2" stroke-linecap="round" stroke-linejoin="round"';
      const path = `<path d="${DRAWN_ICONS[name] ?? UNKNOWN_ICON}" ${stroke}/>`;
      response.writeHead(200, { 'Content-Type': 'image/svg+xml' });
      response.end(`<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 24 24">${path}</svg>`);
    },
  },
  {
    path: /^\/public\/systemjs\/(.+)$/,
    handle: ({ response, groups: [name] }) => sendFile(response, join(PACKAGES, 'systemjs/dist'), name),
  },
];
