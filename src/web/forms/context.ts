import { createContext } from 'preact';
import { useContext } from 'preact/hooks';
import type { Outline } from '../../service/setup/outline.js';
import type { Schema } from './schema.js';

/** The profile being edited. */
export interface Editing {
  readonly id: string;
  readonly outline: Outline;
  readonly schema: Schema;
}

const NOTHING: Outline = {
  whole: {},
  own: {},
  sound: true,
  layers: {},
  bindable: [],
  targets: {},
  moves: [],
  calls: {},
  signs: {},
};

export const EditingContext = createContext<Editing>({ id: '', outline: NOTHING, schema: {} });

export const useEditing = (): Editing => useContext(EditingContext);

/** For a game's own keys, which can name nothing of a profile's. */
export const withoutProfile = (schema: Schema): Editing => ({ id: '', outline: NOTHING, schema });
