game: Quake
genre: first-person shooter
speed: fast
match: { process: quakespasm }
source: QuakeSpasm's default.cfg, at github.com/codeflorist/quakespasm, Misc/qs_pak/default.cfg, and Quake's menu code
note: These keys are for the QuakeSpasm engine.
overlay: top # health is shown along the bottom
actions:
  move: { directions: wasd, labels: [Forward, Step left, Back, Step right] }
  look: { look: mouse }
  fire: { do: mouse.left, needs: hold, usually: 300ms, with: [move] }
  jump: { do: space, with: [move] }
  weapon: { do: slash, label: Next weapon }
  run: { do: shift, needs: hold, with: [move], optional: true }
  save: { do: f6, label: Quick save, optional: true }
  load: { do: f9, label: Quick load, optional: true }
  menu: esc
menus:
  move: { directions: arrows }
  choose: enter
  back: esc
