inputs:
  foot: { type: example-plugin, port: COM4 } # "inroad devices" lists the ports

bindings:
  foot.pedal: space
