import { Name, Options, type Static, Type } from 'inroad';

export const options = Options({
  name: Type.Optional(Type.String({ minLength: 1, description: "Part of the camera's name. Default: the first." })),
  player: Type.Optional(Name('Whose face it learns, where several people play on one computer.')),
  video: Type.Optional(
    Type.String({ minLength: 1, description: 'A video file to watch instead of a camera, for trying a profile.' }),
  ),
});

/** What the camera's process is started with. `video` is a full path. */
export type Settings = Static<typeof options> & { readonly home: string };
