"""The paper, in numpy and nothing else."""
