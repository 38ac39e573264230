"""The Sizes view: the end of the paper and its first two figures, each as an experiment."""
