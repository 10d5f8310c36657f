game: "Minecraft: Java Edition"
genre: sandbox
speed: steady
match: { process: [javaw, java], title: Minecraft }
source: https://minecraft.miraheze.org/wiki/Default_Controls and http://minecraft.gamepedia.com/Controls
note: The game's options include Auto-Jump. Creative mode and the Peaceful difficulty give time to learn the controls.
overlay: top # health is shown along the bottom
actions:
  move: { directions: wasd, labels: [Forward, Step left, Back, Step right] }
  look: { look: mouse, rate: 300 }
  mine: { do: mouse.left, needs: hold, label: Mine or attack }
  use: { do: mouse.right, needs: hold, usually: 300ms, label: Use or place }
  jump: { do: space, needs: hold, usually: 500ms, with: [move] }
  item: { do: mouse.wheel_down, label: Next item }
  inventory: e
  sneak: { do: shift, needs: hold, with: [move], optional: true }
  sprint: { do: ctrl, with: [move], optional: true }
  drop: { do: q, optional: true }
  swap: { do: f, label: Swap hands, optional: true }
  pick: { do: mouse.middle, label: Pick block, optional: true }
  view: { do: f5, label: Change view, optional: true }
  menu: esc
menus:
  point: { point: mouse }
  choose: mouse.left
  back: esc
  split: { do: mouse.right, label: Split a stack, optional: true }
