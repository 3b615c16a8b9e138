# Runs a world as a job array on a Slurm cluster of one node, kills one task in
# mid-work, and runs that task again. It needs namespaces of its own.
# Arguments: a scratch folder, the job script, and the world's arguments, folder last.
set -euo pipefail
state=$1 script=$(realpath "$2")
shift 2
world=${*: -1}
cd "$state"
trap 'status=$?; [ $status = 0 ] || tail -n 20 ./*.log ./*.out' EXIT

await() {
	for _ in $(seq 6000); do
		if eval "$1"; then return; fi
		sleep 0.02
	done
	echo "waited in vain for: $1"
	return 1
}

hostname node
ip link set lo up
ip address add 127.0.0.2/8 dev lo # Slurm resolves no address without a second one

head -c 128 /dev/urandom >munge.key
chmod 600 munge.key
munged --foreground --force --key-file="$state/munge.key" --socket="$state/munge" --pid-file=munge.pid --seed-file=munge.seed 2>munge.log &
await '[ -S munge ]'

export SLURM_CONF=$state/slurm.conf
cat >slurm.conf <<END
ClusterName=test
SlurmctldHost=node(127.0.0.1)
SlurmUser=root
AuthInfo=socket=$state/munge
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=batch_sched_delay=0,sched_interval=1
SlurmdParameters=config_overrides
StateSaveLocation=$state/controller
SlurmdSpoolDir=$state/spool
SlurmctldPidFile=$state/slurmctld.pid
SlurmdPidFile=$state/slurmd.pid
NodeName=node NodeAddr=127.0.0.1 CPUs=3
PartitionName=all Nodes=node Default=YES
END
mkdir controller spool
slurmctld -D >slurmctld.log 2>&1 &
await 'scontrol ping | grep -q UP'
slurmd -D >slurmd.log 2>&1 &
await '[ "$(sinfo -h -o %t)" = idle ]'

job=$(sbatch --parsable --array=0-2 "$script" 3 "$@")
await '[ -e "$world/height_x1_y0.png" ]' # the first tile of shard 1
scancel --batch --signal=KILL "${job}_1"
await '[ -z "$(squeue -h)" ]'
if terrain tiles -o "$world" --verify; then
	echo "the task had finished before it was killed"
	exit 1
fi

sbatch --array=1 "$script" 3 "$@"
await '[ -z "$(squeue -h)" ]'
terrain tiles -o "$world" --verify
