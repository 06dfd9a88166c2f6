# Starts a Slurm cluster of one node on loopback, and runs the arguments as a
# command beside it. Call it in new network, UTS and PID namespaces: the daemons
# then reach nothing else, and end with it.
set -eu
dir=$(mktemp -d)
trap 'rm -rf "$dir"' EXIT
chmod 755 "$dir"
hostname localhost
ip link set lo up
# Slurm asks only for address families that an interface has beyond 127.0.0.1.
ip address add 127.0.0.2/8 dev lo

head -c 128 /dev/urandom >"$dir/key"
chmod 400 "$dir/key"
munged --force --socket="$dir/munge" --key-file="$dir/key" --pid-file="$dir/munge.pid" --log-file="$dir/munge.log" --seed-file="$dir/seed"

export SLURM_CONF="$dir/slurm.conf"
cat >"$SLURM_CONF" <<END
ClusterName=test
SlurmctldHost=localhost(127.0.0.1)
SlurmUser=root
AuthInfo=socket=$dir/munge
StateSaveLocation=$dir/state
SlurmdSpoolDir=$dir/spool
SlurmctldPidFile=$dir/slurmctld.pid
SlurmdPidFile=$dir/slurmd.pid
SlurmctldLogFile=$dir/slurmctld.log
SlurmdLogFile=$dir/slurmd.log
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SlurmdParameters=config_overrides
ReturnToService=2
NodeName=localhost NodeAddr=127.0.0.1 CPUs=4
PartitionName=all Nodes=ALL Default=YES State=UP
END
echo CgroupPlugin=cgroup/v1 >"$dir/cgroup.conf"
mkdir "$dir/state" "$dir/spool"
slurmctld
slurmd

tries=0
until [ "$(sinfo --noheader --format=%t 2>/dev/null)" = idle ]; do
	tries=$((tries + 1))
	if [ $tries -gt 100 ]; then
		cat "$dir"/*.log >&2
		exit 1
	fi
	sleep 0.3
done
"$@"
