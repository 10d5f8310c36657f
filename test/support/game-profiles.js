const profile = (name, match = '') => `name: ${name}
${match}
inputs:
  me: { type: virtual, buttons: [a] }
bindings:
  me.a: shift
`;

/** The files of a home with a default profile, one matched by program and one by title. */
export const gameProfiles = (program) => ({
  'profiles/default.yaml': profile('Everyday'),
  'profiles/celeste.yaml': profile('Climb & dash', `match: { process: ${program} }`),
  'profiles/hades.yaml': profile('Hades', 'match: { title: Hades }'),
});
