#!/bin/sh
# The CPU's temperature, every two seconds. Arguments go to scd.
# While the sensor hangs, the display shows dashes. If it is gone, the dashes stay and the script exits with status 1.
sensor=${SENSOR:-/sys/class/thermal/thermal_zone0/temp}

# A pipeline's status is that of its last command, so the loop reports its failure with a signal.
# The shell runs this trap once scd has ended.
trap 'exit 1' USR1

{
  while millidegrees=$(grep -Ex -e '-?[0-9]+' "$sensor"); do
    echo "CPU $((millidegrees / 1000))°C" || exit
    sleep 2
  done
  echo "Cannot read a temperature from $sensor; name another file in SENSOR." >&2
  kill -s USR1 $$
} | scd stream --stale 6 "$@"
