def generalize(step, progress, run): return iter(())
def conjecture(step, progress, run): return iter(())
