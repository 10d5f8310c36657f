# Lights for a player who cannot feel rumble or see which layer is on.
name: Layer and rumble lights

inputs:
  pad: { type: gamepad, forward: true, exclusive: true }

outputs:
  lights:
    type: ledwiz
    ports:
      2: { flash: blink }
      3: { gamma: true }
      4: { gamma: true }

bindings:
  pad.back: { tap: { toggle: layer.drive }, hold: router.pause, after: 1s }

layers:
  drive:
    pad.a: { toggle: gamepad.rt } # cruise control

feedback:
  lights.1: layer.drive
  lights.2: router.paused
  lights.3: gamepad.rumble_large
  lights.4: gamepad.rumble_small
  lights.5: pad.connected
