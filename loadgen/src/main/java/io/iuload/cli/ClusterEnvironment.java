package io.iuload.cli;

import io.iuload.profile.ProfileException;
import io.iuload.profile.Shard;
import io.iuload.profile.YamlNode;
import java.util.Map;

/** Reads from the environment which shard Slurm or Kubernetes has started. */
record ClusterEnvironment(Map<String, String> environment) {
    private static final String OPTION = "--shard auto";

    /** The count is the one that the user gave, or 0. */
    Shard shard(int count) {
        if (environment.containsKey("JOB_COMPLETION_INDEX")) {
            if (count == 0) {
                throw new ProfileException(
                        OPTION, "Kubernetes does not tell a pod the Job's number of completions: give it as auto/N");
            }
            return new Shard(number("JOB_COMPLETION_INDEX"), count);
        }
        Shard shard = slurm();
        if (shard.count() > Shard.MAX_COUNT || (count != 0 && count != shard.count())) {
            throw new ProfileException(
                    OPTION,
                    "Slurm has started " + shard.count() + " tasks, but there must be "
                            + (count != 0 ? Integer.toString(count) : Shard.MAX_COUNT + " at most"));
        }
        return shard;
    }

    /** A batch script has SLURM_PROCID and SLURM_NTASKS too, although only one of it runs; so the step is asked. */
    private Shard slurm() {
        boolean step = environment.containsKey("SLURM_STEP_NUM_TASKS");
        boolean array = environment.containsKey("SLURM_ARRAY_TASK_ID");
        if (step && (!array || number("SLURM_STEP_NUM_TASKS") > 1)) {
            return new Shard(number("SLURM_PROCID"), number("SLURM_STEP_NUM_TASKS"));
        }
        if (!array) {
            throw new ProfileException(
                    OPTION,
                    "this process is not a task of srun, of a Slurm job array or of a Kubernetes indexed Job: give I/N");
        }
        int first = number("SLURM_ARRAY_TASK_MIN");
        int count = number("SLURM_ARRAY_TASK_COUNT");
        if (number("SLURM_ARRAY_TASK_MAX") - first + 1 != count) {
            throw new ProfileException(OPTION, "the job array has gaps: number it as in --array=1-" + count);
        }
        return new Shard(number("SLURM_ARRAY_TASK_ID") - first, count);
    }

    private int number(String variable) {
        return YamlNode.scalar(variable, environment.getOrDefault(variable, "")).integer(0, Integer.MAX_VALUE - 1);
    }
}
