// Writes what the camera plugin runs: LiteRT's WebAssembly, and two of MediaPipe's models.
//
// Only the attention mesh sees closed eyes, but LiteRT lacks the custom operators that join its trunk to its three
// heads. So it is cut into four graphs, and plugins/camera/face/mesh.ts does those operators' work between them.
import { copyFileSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { readFlexMap, readTable, withNewRoot } from './flatbuffer.js';

const MODELS = 'node_modules/@mediapipe/face_mesh/face_mesh_solution_packed_assets';
// The build without relaxed SIMD, which Node 20 lacks.
const RUNTIME = 'node_modules/@litertjs/core/wasm/litert_wasm_compat_internal';

// The places of fields in TensorFlow Lite's schema.fbs.
const MODEL = { version: 0, codes: 1, graphs: 2, buffers: 4 };
const GRAPH = { tensors: 0, operators: 3 };
const OPERATOR = { inputs: 1, outputs: 2, customOptions: 5 };
const TENSOR = { name: 3 };

const TRUNK = {
  input: 'input_1',
  outputs: { points: 'output_mesh', presence: 'conv_faceflag', features: 'p_re_lu_3' },
};
/** Each head's output, and the ending of the names of the tensors that feed it. */
const HEADS = { conv_lips: '', conv_left_eye: '_1', conv_right_eye: '_2' };

function unpack(name) {
  const { files } = JSON.parse(readFileSync(`${MODELS}_loader.js`, 'utf8').match(/loadPackage\((\{.*\})\)/)[1]);
  const { start, end } = files.find(({ filename }) => filename.endsWith(`/${name}.tflite`));
  return readFileSync(`${MODELS}.data`).subarray(start, end);
}

/** Gives a model with a signature for each part, and how each head's patch is chosen. */
function cut(bytes) {
  const model = readTable(bytes);
  const [graph] = model.tables(MODEL.graphs);
  const names = graph.tables(GRAPH.tensors).map((tensor) => tensor.bytes(TENSOR.name).toString());
  const operators = graph.tables(GRAPH.operators);
  const makers = new Map(operators.flatMap((each) => each.numbers(OPERATOR.outputs).map((made) => [made, each])));

  function subgraph({ input, outputs }) {
    const ends = Object.values(outputs).map((name) => names.indexOf(name));
    const needed = new Set(ends);
    for (const tensor of needed) {
      if (names[tensor] !== input)
        for (const from of makers.get(tensor)?.numbers(OPERATOR.inputs) ?? []) needed.add(from);
    }
    needed.delete(names.indexOf(input));
    const kept = operators.filter((each) => each.numbers(OPERATOR.outputs).some((made) => needed.has(made)));
    return { fields: [{ at: graph.target(GRAPH.tensors) }, [names.indexOf(input)], ends, kept] };
  }

  function signature({ key, input, outputs }, index) {
    const named = (tensors) => Object.entries(tensors).map(([as, name]) => ({ fields: [as, names.indexOf(name)] }));
    return { fields: [named({ input }), named(outputs), key, undefined, index] };
  }

  const heads = Object.entries(HEADS).map(([key, ending]) => {
    const box = makers.get(names.indexOf(`landmarks_to_transform_matrix_v2${ending}`));
    const options = readFlexMap(box.bytes(OPERATOR.customOptions));
    const { subset_idxs: points, left_rotation_idx: left, right_rotation_idx: right, scale_x: scale } = options;
    const patch = { key, points, left, right, scale };
    return { key, input: `transform_tensor_bilinear_v2${ending}`, outputs: { points: key }, patch };
  });
  const parts = [{ key: 'trunk', ...TRUNK }, ...heads];
  const [codes, buffers] = [MODEL.codes, MODEL.buffers].map((field) => ({ at: model.target(field) }));
  const fields = [model.number(MODEL.version), codes, parts.map(subgraph), undefined, buffers];
  return {
    mesh: withNewRoot(bytes, { fields: [...fields, undefined, undefined, parts.map(signature)] }),
    heads: heads.map(({ patch }) => patch),
  };
}

export function writeFaceModels(folder) {
  const { mesh, heads } = cut(unpack('face_landmark_with_attention'));
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, 'mesh.tflite'), mesh);
  writeFileSync(join(folder, 'heads.json'), JSON.stringify(heads));
  writeFileSync(join(folder, 'detector.tflite'), unpack('face_detection_short_range'));
  copyFileSync(`${RUNTIME}.js`, join(folder, 'litert.cjs'));
  copyFileSync(`${RUNTIME}.wasm`, join(folder, 'litert.wasm'));
  copyFileSync('plugins/camera/face/NOTICE.txt', join(folder, 'NOTICE.txt'));
}
