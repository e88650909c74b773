# Sourced by .ci/run: a one-node Slurm cluster on loopback, in a folder of its own. It needs root.

start_slurm() {
  SLURM_HOME=$(mktemp -d)
  chmod 755 "$SLURM_HOME"
  mkdir "$SLURM_HOME/state" "$SLURM_HOME/spool"
  export SLURM_CONF="$SLURM_HOME/slurm.conf"
  local host
  host=$(hostname -s)
  cat >"$SLURM_CONF" <<CONF
ClusterName=lmibench
SlurmctldHost=$host(127.0.0.1)
SlurmctldPort=16817
SlurmdPort=16818
CommunicationParameters=NoInAddrAny,NoCtldInAddrAny
SlurmUser=root
AuthType=auth/munge
AuthInfo=socket=$SLURM_HOME/munge.socket
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
MailProg=/bin/true
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=sched_interval=1,batch_sched_delay=0
SlurmdParameters=config_overrides
ReturnToService=2
StateSaveLocation=$SLURM_HOME/state
SlurmdSpoolDir=$SLURM_HOME/spool
SlurmctldPidFile=$SLURM_HOME/slurmctld.pid
SlurmdPidFile=$SLURM_HOME/slurmd.pid
NodeName=$host NodeAddr=127.0.0.1 CPUs=2
PartitionName=main Nodes=$host Default=YES State=UP
PartitionName=short Nodes=$host State=UP
CONF
  (umask 077 && head -c 128 /dev/urandom >"$SLURM_HOME/munge.key")
  munged --foreground --force --key-file="$SLURM_HOME/munge.key" --socket="$SLURM_HOME/munge.socket" \
    --pid-file="$SLURM_HOME/munge.pid" --seed-file="$SLURM_HOME/munge.seed" >"$SLURM_HOME/munged.log" 2>&1 &
  SLURM_PIDS=$!
  for _ in $(seq 100); do [ -S "$SLURM_HOME/munge.socket" ] && break || sleep 0.1; done
  for daemon in slurmctld slurmd; do
    "$daemon" -D >"$SLURM_HOME/$daemon.log" 2>&1 &
    SLURM_PIDS="$! $SLURM_PIDS"
  done
  for _ in $(seq 60); do
    [ "$(sinfo --noheader --partition=main --format=%t 2>/dev/null)" = idle ] && return
    sleep 0.5
  done
  echo "Slurm did not start:" >&2
  tail -n 20 "$SLURM_HOME"/*.log >&2
  return 1
}

stop_slurm() {
  for pid in ${SLURM_PIDS:-}; do
    kill "$pid" 2>/dev/null || true
    wait "$pid" 2>/dev/null || true
  done
  if [ -n "${SLURM_HOME:-}" ]; then rm -rf "$SLURM_HOME"; fi
}
