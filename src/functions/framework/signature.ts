import type { FunctionRecord, Input } from './definition.ts';

/** How a function is called, with what may be left out in brackets: `locate(text, 'target'='...'[, 'reverse'='false'])`. */
export function signatureOf({ name, inputs, attributes, signature }: FunctionRecord): string {
  if (signature !== undefined) {
    return signature;
  }
  const parts = [
    ...inputs.map((input) => ({ text: inputText(input), required: !input.optional })),
    ...Object.entries(attributes).map(([key, attribute]) => ({
      text: `'${key}'='${attribute.default ?? '...'}'`,
      required: attribute.required,
    })),
  ];
  const list = parts.map(({ text, required }, i) => {
    const part = i === 0 ? text : `, ${text}`;
    return required ? part : `[${part}]`;
  });
  return `${name}(${list.join('')})`;
}

function inputText({ name, repeats }: Input): string {
  return repeats ? `${name}, ...` : name;
}
