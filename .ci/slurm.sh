#!/usr/bin/env bash
# A one-node Slurm cluster on loopback, for tests. Debian, as root; no systemd or cgroups needed.
#
#   conf=$(bash slurm.sh start) && eval "$conf"   # stdout is: export SLURM_CONF=...
#   bash slurm.sh stop                            # cancels its jobs, removes its state
#
# Both commands can be repeated. Settings (read when the cluster starts):
#   ONE_NODE_DIR   state folder, no spaces; give stop the same  [$TMPDIR/slurm-one-node]
#   ONE_NODE_PORT  controller port; the node takes the next     [16817]
#   ONE_NODE_CPUS  CPUs the node claims, real or not            [2]
#   ONE_NODE_CONF  extra slurm.conf lines, e.g. MaxArraySize=5
set -euo pipefail

dir=${ONE_NODE_DIR:-${TMPDIR:-/tmp}/slurm-one-node}
port=${ONE_NODE_PORT:-16817}
export SLURM_CONF=$dir/slurm.conf PATH=$PATH:/usr/sbin

die() { echo "slurm.sh: $*" >&2; exit 1; }

# wait_for SECONDS COMMAND...
wait_for() {
  local end=$((SECONDS + $1)); shift
  until "$@"; do ((SECONDS < end)) || return 1; sleep 0.2; done
}

# A process is ours only if both its id and its start time are the recorded ones.
started_at() { awk '$3 != "Z" { print $22 }' "/proc/$1/stat" 2>/dev/null; }
alive() {
  local pid since
  [[ -f $dir/$1.id ]] && read -r pid since <"$dir/$1.id" &&
    [[ -n $since && $(started_at "$pid") == "$since" ]]
}
gone() { ! alive "$1"; }
launch() {
  setsid "$@" </dev/null >"$dir/$1.log" 2>&1 &
  echo "$! $(started_at $!)" >"$dir/$1.id"
}

node_up() { alive slurmctld && alive slurmd && [[ $(timeout 2 sinfo -h -o %t 2>/dev/null) =~ ^(idle|mix|alloc|comp)$ ]]; }
no_jobs() { [[ -z $(timeout 2 squeue -h -o %i 2>/dev/null) ]]; }

stop() {
  [[ -e $dir ]] || return 0
  [[ -O $dir && ! -L $dir && -f $dir/.one-node ]] || die "$dir was not made by this script"
  if alive slurmctld; then
    timeout 10 scancel --partition=debug || true
    wait_for 20 no_jobs || echo "slurm.sh: some jobs did not end" >&2
  fi
  local name pid
  for name in slurmd slurmctld munged; do
    alive $name || continue
    read -r pid _ <"$dir/$name.id"
    kill "$pid" 2>/dev/null || true
    wait_for 10 gone $name || kill -KILL "$pid" 2>/dev/null || true
  done
  rm -rf "$dir"
}

start() {
  stop # clears what a cluster that died has left
  if ! type -P munged slurmctld slurmd sbatch >/dev/null; then
    # The temporary policy keeps apt from starting the packaged, system-wide daemons.
    local policy=/usr/sbin/policy-rc.d
    (
      if [[ ! -e $policy ]]; then
        trap 'rm -f "$policy"' EXIT
        printf '#!/bin/sh\nexit 101\n' >$policy && chmod +x $policy
      fi
      apt-get update -qq
      DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends slurm-wlm munge
    ) >&2
  fi

  mkdir -m 755 "$dir" "$dir/state" "$dir/spool"
  touch "$dir/.one-node"
  (umask 077 && head -c 128 /dev/urandom >"$dir/munge.key")
  # The daemons bind to the address of the host name, so that must be loopback.
  local host; host=$(hostname -s)
  [[ $(getent ahostsv4 "$(hostname)") == 127.* ]] || { stop; die "the host name must resolve to 127.x.x.x"; }
  cat >"$SLURM_CONF" <<EOF
ClusterName=onenode
SlurmctldHost=$host(127.0.0.1)
SlurmctldPort=$port
SlurmdPort=$((port + 1))
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SlurmUser=root
AuthType=auth/munge
# cred_expire is also how long a requeued job waits (default 120 s, least 5).
AuthInfo=socket=$dir/munge.sock,cred_expire=5
StateSaveLocation=$dir/state
SlurmdSpoolDir=$dir/spool
SlurmctldPidFile=$dir/slurmctld.pid
SlurmdPidFile=$dir/slurmd.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
JobAcctGatherType=jobacct_gather/none
JobCompType=jobcomp/filetxt
JobCompLoc=$dir/jobcomp.txt
MpiDefault=none
MailProg=/bin/true
SelectType=select/cons_tres
# Memory is scheduled, with no default: a task that asks for none has the node to itself.
SelectTypeParameters=CR_CPU_Memory
SchedulerParameters=batch_sched_delay=0,sched_interval=1
SlurmdParameters=config_overrides
ReturnToService=2
KillWait=5
NodeName=$host NodeAddr=127.0.0.1 CPUs=${ONE_NODE_CPUS:-2} RealMemory=$(awk '/^MemTotal/ { print int($2 / 1024) }' /proc/meminfo)
PartitionName=debug Nodes=ALL Default=YES MaxTime=INFINITE State=UP
${ONE_NODE_CONF:-}
EOF

  launch munged -F --socket="$dir/munge.sock" --key-file="$dir/munge.key" \
    --pid-file="$dir/munged.pid" --seed-file="$dir/munged.seed" --origin=127.0.0.1
  if wait_for 10 test -S "$dir/munge.sock"; then
    launch slurmctld -D
    launch slurmd -D
    wait_for 30 node_up && return
  fi
  tail -n 15 "$dir"/*.log >&2
  stop
  die "the cluster did not start"
}

((EUID == 0)) || die "run as root"
case ${1:-} in
  start)
    { alive munged && alive slurmctld && alive slurmd; } || start
    printf 'export SLURM_CONF=%q\n' "$SLURM_CONF"
    ;;
  stop) stop ;;
  *) die "usage: slurm.sh start|stop" ;;
esac
