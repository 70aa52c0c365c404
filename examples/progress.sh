#!/bin/sh
# A progress bar around the steps of a job. Arguments go to scd.
# At 100 %, a long bar would pass the LED limit and dim halfway.
set -e
steps=5
for step in $(seq "$steps"); do
  sleep 0.2 # the work
  scd bar "$((100 * step / steps))" --brightness 53 "$@"
done
scd write DONE --align center "$@"
