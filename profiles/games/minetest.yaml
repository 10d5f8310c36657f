game: Minetest
genre: sandbox
speed: steady
match: { process: minetest }
source: Minetest 5.6's builtin/settingtypes.txt
note: Its settings include automatic jumping, and damage can be turned off.
overlay: top # health is shown along the bottom
actions:
  move: { directions: wasd, labels: [Forward, Step left, Back, Step right] }
  look: { look: mouse, rate: 240 }
  dig: { do: mouse.left, needs: hold }
  place: mouse.right
  jump: { do: space, needs: hold, usually: 400ms, with: [move.up] }
  item: { do: n, label: Next item }
  inventory: i
  sneak: { do: shift, needs: hold, optional: true }
  drop: { do: q, optional: true }
  menu: esc
menus:
  point: { point: mouse }
  choose: mouse.left
  back: esc
