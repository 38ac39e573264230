"""The Policies view: any rule for one program, beside the working set."""
