import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { type CompiledModel, loadAndCompile, loadLiteRt, Tensor } from '@litertjs/core';
import { once, packageFile } from 'inroad';

/** One of the files that scripts/face-models.js writes. */
export const modelFile = (name: string): string => packageFile('dist', 'face', name);

/** LiteRT expects a browser's worker, so it is lent one while it loads. */
const loadRuntime = once(async () => {
  const factory = createRequire(import.meta.url)(modelFile('litert.cjs')) as (settings: object) => unknown;
  const quiet = (): void => {};
  const ModuleFactory = () => factory({ locateFile: () => modelFile('litert.wasm'), print: quiet, printErr: quiet });
  const lent = { self: { ModuleFactory }, importScripts: quiet };
  const { warn } = console;
  Object.assign(globalThis, lent);
  // It warns that there is no WebGPU.
  console.warn = quiet;
  try {
    await loadLiteRt('litert.js');
  } finally {
    console.warn = warn;
    for (const name of Object.keys(lent)) Reflect.deleteProperty(globalThis, name);
  }
});

export async function loadModel(name: string): Promise<CompiledModel> {
  await loadRuntime();
  return loadAndCompile(readFileSync(modelFile(name)), { accelerator: 'wasm' });
}

/** Runs one of a model's graphs, and gives its outputs by name. */
export async function run<Output extends string>(
  model: CompiledModel,
  values: Float32Array<ArrayBuffer>,
  key = model.key,
): Promise<Record<Output, Float32Array>> {
  const [details] = model.signatures[key]?.getInputDetails() ?? [];
  if (!details) throw new Error(`The face model has no part called ${key}`);
  const input = new Tensor(values, details.shape);
  const outputs = Object.entries(await model.run(key, { [details.name]: input }));
  const results = outputs.map(([name, tensor]) => [name, tensor.toTypedArray()]);
  input.delete();
  for (const [, tensor] of outputs) tensor.delete();
  return Object.fromEntries(results);
}
