# An ordinary keyboard that ignores brushes and double strikes. Every key still types what it did.
name: Keyboard tremor filter

inputs:
  keys: { type: keyboard, exclusive: true, forward: true }

controls:
  keys.*:
    accept_after: 60ms # a key that is only brushed does nothing
    cooldown: 250ms # nor does the same key struck again straight away
  keys.backspace: { cooldown: 0 }

bindings:
  keys.pause: router.pause # gives the keyboard back unfiltered, and takes it again
