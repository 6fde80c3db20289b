(* The engine knows of the reals only what their classes say. *)
theory Complex_Main imports Main begin

typedecl Real.real

end
