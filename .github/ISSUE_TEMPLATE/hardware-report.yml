name: Report from real hardware
description: Tell us what happened when you connected a display, whether it worked or not.
title: 'Hardware report: '
body:
  - type: markdown
    attributes:
      value: >-
        scd was written from the data sheets and tested on simulations, so a report from a real display is the most
        useful thing that you can give. "It worked" is as welcome as "it stayed dark".
        Run the commands below with the same flags or saved settings that you use for `scd write`.
  - type: input
    id: part
    attributes:
      label: The part
      description: The number printed on the display, and how many displays are connected.
      placeholder: One SCD55102A
    validations:
      required: true
  - type: input
    id: host
    attributes:
      label: The host
      description: The computer and its system, and the adapter or Arduino if there is one.
      placeholder: Raspberry Pi 4 with Raspberry Pi OS Trixie, over SPI
    validations:
      required: true
  - type: textarea
    id: wiring
    attributes:
      label: The wiring
      description: The level shifter, the power supply, the length of the wires, and anything that differs from `scd wiring`.
  - type: textarea
    id: result
    attributes:
      label: What you ran, and what the display showed
      description: A photo helps. If you ran `scd selftest`, say how it ended.
    validations:
      required: true
  - type: textarea
    id: doctor
    attributes:
      label: The output of scd doctor
      description: Paste all that `scd --version` and `scd doctor` print. It may name your user and folders, which you can leave out.
      render: text
    validations:
      required: true
  - type: textarea
    id: ping
    attributes:
      label: The output of scd ping
      description: >-
        `scd ping` needs a wire from the display's CLK I/O pin to an input, which `--sense` names.
        If you have no such wire, leave this empty.
      render: text
  - type: textarea
    id: capture
    attributes:
      label: A capture, if you have a logic analyser
      description: >-
        Record SDCLK, DATA and LOAD at the display's pins during `scd write HI`. Put the .sr, .vcd or .csv file in a
        .zip and drop it here, with what `scd decode` prints for it.
