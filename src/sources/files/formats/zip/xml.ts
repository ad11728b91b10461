import { Parser } from 'saxen';
import { unreadable } from '../../import-context.ts';

/** Names come without their namespace prefixes, and texts with their entities replaced. */
export interface XmlVisitor {
  open?(name: string, attribute: (name: string) => string | undefined): void;
  close?(name: string): void;
  text?(text: string): void;
}

export function visitXml(xml: string, visitor: XmlVisitor): void {
  const parser = new Parser();
  parser.on('openTag', (name, readAttributes, decode) => {
    visitor.open?.(localName(name), (wanted) => {
      const attributes = readAttributes() || {};
      const key = wanted in attributes ? wanted : Object.keys(attributes).find((one) => localName(one) === wanted);
      return key === undefined ? undefined : decode(attributes[key]);
    });
  });
  parser.on('closeTag', (name) => visitor.close?.(localName(name)));
  parser.on('text', (text, decode) => visitor.text?.(decode(text)));
  parser.on('error', () => {
    throw unreadable('It is a damaged workbook. Open it in a spreadsheet, and save it again.');
  });
  parser.parse(xml.replace(/^\ufeff/, ''));
}

function localName(name: string): string {
  return name.slice(name.indexOf(':') + 1);
}
