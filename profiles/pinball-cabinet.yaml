# A Pinscape cabinet as large, light switches: flippers, a plunger, a nudge, and lamps that answer.
name: Pinball cabinet

inputs:
  cab:
    type: pinscape
    ports:
      1: { hold: 0.25, hold_after: 60ms, noisy: true } # flipper solenoids never stay at full power
      2: { hold: 0.25, hold_after: 60ms, noisy: true }

controls:
  cab.*: { debounce: 10ms }

bindings:
  cab.button1: shift
  cab.button2: rshift
  cab.button3: 1 # start
  cab.button4: 5 # coin
  cab.button5: { tap: esc, hold: router.pause, after: 1s }
  cab.plunger > 0.3: enter
  cab.nudge_x < -0.4: z
  cab.nudge_x > 0.4: slash

feedback:
  cab.1: key.shift
  cab.2: key.rshift
  cab.3: router.paused
