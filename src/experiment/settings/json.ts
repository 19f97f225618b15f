import { type ParseError, parse, printParseErrorCode } from 'jsonc-parser';
import { InputError } from '../../data/input-error';
import { quote } from '../../text/quote';

const LARGEST_FILE_BYTES = 10_000_000;

/** With comments and trailing commas, and with the place of a mistake, which JSON.parse does not always give. */
function parseTyped(text: string, name: string): unknown {
  const errors: ParseError[] = [];
  let value: unknown;
  try {
    value = parse(text, errors, { allowTrailingComma: true });
  } catch {
    throw new InputError(`${name} is not valid JSON: it is nested too deeply.`);
  }
  if (errors.length === 0) return value;
  const [{ error, offset, length }] = errors;
  const line = text.slice(0, offset).split(/\r\n?|\n/).length;
  const cause = printParseErrorCode(error)
    .replace(/\B[A-Z]/g, ' $&')
    .toLowerCase();
  const place = length > 0 ? quote(text.slice(offset, offset + Math.min(length, 60))) : 'the end of the file';
  throw new InputError(`${name} is not valid JSON: line ${line}, ${cause} at ${place}.`);
}

/** Reads JSON as editors and shells save it: UTF-8 or UTF-16, with or without a byte-order mark. */
export function parseJson(bytes: Uint8Array, name: string, limit = LARGEST_FILE_BYTES): unknown {
  if (bytes.length > limit) {
    throw new InputError(`${name} is larger than the limit of ${limit / 1e6} MB.`);
  }
  const isLittle = bytes[0] === 0xff || bytes[1] === 0;
  const isBig = bytes[0] === 0xfe || bytes[0] === 0;
  let text: string;
  try {
    text = new TextDecoder(isBig ? 'utf-16be' : isLittle ? 'utf-16le' : 'utf-8', { fatal: true }).decode(
      bytes,
    );
  } catch {
    throw new InputError(`${name} is not UTF-8 or UTF-16 text. Save it as UTF-8.`);
  }
  if (text.trim() === '') throw new InputError(`${name} is empty.`);
  try {
    return JSON.parse(text);
  } catch {
    return parseTyped(text, name);
  }
}
