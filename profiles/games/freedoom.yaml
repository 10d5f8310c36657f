game: Freedoom
genre: first-person shooter
speed: fast
match: { process: chocolate-doom }
source: Chocolate Doom 3.0's default.cfg
note: These keys serve any game in Chocolate Doom. Its easiest skill level gives you the most time.
overlay: top # health is shown along the bottom
actions:
  move: { directions: [up, comma, down, period], labels: [Forward, Step left, Back, Step right] }
  turn: { look: mouse, axes: x, rate: 700 }
  fire: { do: rctrl, needs: hold, usually: 400ms, with: [move] }
  use: { do: space, label: Open }
  weapon: { do: { cycle: [1, 2, 3, 4, 5] }, label: Next weapon }
  map: { do: tab, optional: true }
  menu: esc
menus:
  move: { directions: arrows }
  choose: enter
  back: esc
  confirm: { do: y, label: Yes }
