#!/bin/sh
# This machine's address, kept up to date. ip-address.service runs it at boot. Arguments go to scd.
while :; do
  address=$(hostname -I | cut -d ' ' -f 1)
  echo "${address:-NO NETWORK}" || exit
  sleep 5
done | scd stream --stale 15 "$@"
