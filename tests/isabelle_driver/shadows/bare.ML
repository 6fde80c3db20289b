(*No release: it lacks every name that has a last resort.*)

structure Resources = struct end;
structure Private_Output = struct end;
structure Simplifier = struct end;
structure Raw_Simplifier = struct end;
structure Sledgehammer_Isar_Annotate = struct end;
structure Proofterm = struct end;
structure Thread = struct end;
structure Sign = struct end;
