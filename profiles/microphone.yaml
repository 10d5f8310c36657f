# A microphone alone: hum to walk, pop to click, and say the rest. Teach the words with: inroad calibrate microphone
name: Microphone

inputs:
  mic: { type: microphone, words: [jump, turn left, turn right, back, use, menu, take a break] }

player: # what you can do, for fitting games to you
  controls: [mic.hum, mic.hiss, mic.pop, mic.jump, mic.turn_left, mic.turn_right, mic.back, mic.use, mic.menu]
  shortest: 400ms
  longest: 2500ms
  together: 1
  pace: 1200ms

bindings:
  mic.hum: w
  mic.hiss: mouse.right
  mic.pop: mouse.left
  mic.jump: { press: space, for: 300ms }
  mic.turn_left: { press: left, for: 400ms }
  mic.turn_right: { press: right, for: 400ms }
  mic.back: { press: s, for: 700ms }
  mic.use: e
  mic.menu: esc
  mic.take_a_break: router.pause # to talk; the same again resumes
