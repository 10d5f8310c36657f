# The first-run guide fits this, so that the player can work the computer between games.
game: Desktop
template: true
genre: the computer itself
speed: turns
actions:
  point: { point: mouse }
  click: mouse.left
  switch: { do: alt+tab, label: Other window }
  double_click: { do: { macro: [mouse.left, mouse.left] } }
  right_click: mouse.right
  scroll_down: { do: mouse.wheel_down, optional: true }
  scroll_up: { do: mouse.wheel_up, optional: true }
  enter: { do: enter, optional: true }
  start: { do: win, label: Start menu, optional: true }
  escape: esc
