#!/bin/sh
# The CPU's temperature, every two seconds. Arguments go to scd.
sensor=${SENSOR:-/sys/class/thermal/thermal_zone0/temp}
[ -r "$sensor" ] || { echo "Cannot read $sensor; name another in SENSOR." >&2; exit 1; }

while read -r millidegrees <"$sensor" && echo "CPU $((millidegrees / 1000))°C"; do sleep 2; done | scd stream "$@"
