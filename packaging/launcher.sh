#!/bin/sh
# Starts the self-contained command, which lies in libexec beside this file.

# Every thread of the runtime would reserve a large stack limit, which a limit on virtual memory may not allow.
ulimit -S -s 8192 2>/dev/null

self=$(readlink -f -- "$0" 2>/dev/null) || self=$0
exec "${self%/*}/libexec/thermostat" "$@"
