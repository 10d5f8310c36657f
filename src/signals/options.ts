import { type TArray, type TObject, type TProperties, type TString, type TUnsafe, Type } from '@sinclair/typebox';

// Schema pieces for options. The `inroad` keyword tells the profile reader how to tidy a value before checking it.

const DURATION = '^(0|\\d*[.,]?\\d+ ?([mM]?[sS]|[mM][iI][nN]))$';

/** An object that refuses unknown keys. */
export function Options<T extends TProperties>(properties: T, description?: string): TObject<T> {
  return Type.Object(properties, { additionalProperties: false, ...(description && { description }) });
}

/** Written `500ms` or `0.5s`; read as milliseconds. With `never`, that word is allowed too and reads as Infinity. */
export function Duration(description: string, { never = false, positive = false } = {}): TUnsafe<number> {
  const pattern = never ? `${DURATION}|^never$` : DURATION;
  return Type.Unsafe<number>({
    description,
    inroad: { duration: { never, positive } },
    anyOf: [{ type: 'string', pattern }, { const: 0 }],
  });
}

/** The name of a control or target; read in lower case, with spaces as underscores. */
export function Name(description?: string): TString {
  return Type.String({ inroad: { name: true }, ...(description && { description }) });
}

export function Names(description: string): TArray<TString> {
  return Type.Array(Name(), { description, uniqueItems: true, maxItems: 512 });
}

/** An object whose keys are names, read as `Name` reads them. */
export function ByName<T extends Parameters<typeof Type.Optional>[0]>(
  value: T,
  description: string,
): TUnsafe<Record<string, T['static']>> {
  return Type.Unsafe({ type: 'object', description, additionalProperties: value, inroad: { names: true } });
}

/** One of a few lower-case words, written in any case. */
export function Choice<const T extends string>(words: readonly T[], description: string): TUnsafe<T> {
  return Type.Unsafe<T>({ type: 'string', enum: [...words], description });
}

/** Four hex digits such as `045e` or `0x045E`, however YAML would otherwise read them; read as a number. */
export function UsbId(description: string): TUnsafe<number> {
  return Type.Unsafe<number>({ type: ['string', 'number'], description, inroad: { usbId: true } });
}
