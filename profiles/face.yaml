# A webcam as a mouse: turn your head to move the pointer, and open your mouth to click.
name: Face mouse

inputs:
  face: { type: camera }

controls:
  face.yaw: { recentre: true } # follows a resting position that drifts
  face.pitch: { recentre: true }
  face.head: { smooth: true, deadzone: 0.15, curve: 2 }
  face.smile: { accept_after: 200ms } # a passing smile does nothing

player: # what you can do, for fitting games to you
  controls: [face.head, face.mouth, face.brows, face.smile]
  together: 2
  shortest: 300ms
  pace: 700ms

bindings:
  face.head: { pointer: 900 }
  face.mouth: mouse.left
  face.smile: mouse.right
  face.brows: { pointer_speed: 0.3 } # for fine work
  face.eyes: { hold: router.pause, after: 1s } # to eat or talk; the same again resumes
