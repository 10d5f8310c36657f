# Two people, or two controllers, play as one pad. Both feel the rumble.
name: Co-pilot

inputs:
  # They are taken in the order found. "inroad devices" shows how to tie each to one pad.
  player: { type: gamepad, forward: true, exclusive: true }
  friend: { type: gamepad, forward: true, exclusive: true }

controls:
  player.*: { deadzone: 0.12 }
  friend.*: { deadzone: 0.12 }

bindings:
  friend.start: none # only the player opens menus
