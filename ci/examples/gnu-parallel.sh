#!/bin/sh
# Runs N shards with GNU parallel. For other machines that see the same folders, set
# PARALLEL="--sshlogin one,two --workdir $PWD".
# usage: gnu-parallel.sh N render|sheet|video ARGUMENT...
set -eu
shards=$1
shift

seq "$shards" | parallel --quote -I @shard@ emberbake "$@" --shard "@shard@/$shards" --skip-existing
