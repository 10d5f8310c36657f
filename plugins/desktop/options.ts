import { Choice, Duration, Type } from 'inroad';

/** The options that both drivers have. */
export const sharedOptions = {
  timeout: Type.Optional(
    Duration('How long another program may take to answer before it counts as frozen. Default: 5s.', {
      positive: true,
    }),
  ),
  screen: Type.Optional(
    Type.Union([Choice(['primary', 'all'], 'The primary monitor, or all as one.'), Type.Integer({ minimum: 1 })], {
      description:
        'Give the same "screen" as the pc output has, so that pixels become the right positions. Default: primary.',
    }),
  ),
};
