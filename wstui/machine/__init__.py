"""Many programs, one processor, one paging device and M frames: a simulation that can thrash."""
