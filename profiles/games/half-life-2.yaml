game: Half-Life 2
genre: first-person shooter
speed: fast
match: { process: [hl2, hl2_linux], title: Half-Life 2 }
source: the game's config_default.cfg, as kept by a mod at github.com/rubycho/labescape-hl2, cfg/config_default.cfg
overlay: top # health is shown along the bottom
actions:
  move: { directions: wasd, labels: [Forward, Step left, Back, Step right] }
  look: { look: mouse }
  fire: { do: mouse.left, needs: hold, usually: 300ms, with: [move] }
  use: { do: e, needs: hold, usually: 300ms }
  jump: { do: space, with: [move] }
  weapon: { do: mouse.wheel_down, label: Next weapon }
  special: { do: mouse.right, needs: hold, usually: 300ms, label: Second fire }
  crouch: { do: ctrl, needs: hold, with: [move] }
  sprint: { do: shift, needs: hold, with: [move], optional: true }
  reload: { do: r, optional: true }
  light: { do: f, label: Flashlight, optional: true }
  save: { do: f6, label: Quick save, optional: true }
  load: { do: f9, label: Quick load, optional: true }
  menu: esc
menus:
  point: { point: mouse }
  choose: mouse.left
  back: esc
