(*How constants and datatypes were defined, and the rules that came with them.*)

prove_spell "name_hint"
 [\<open>fun prove_name_hint th = hd (space_explode "(" (Thm.get_name_hint th) @ [""])\<close>,
  \<open>fun prove_name_hint th : string = fst (Thm.get_name_hint th)\<close>];

(*At least those of the constant, with the parameters of its locale if it has any. The last gives all, which is slower.*)
prove_spell "specifications"
 [\<open>fun prove_specifications ctxt name =
     let
       fun applied t (Type ("fun", [_, T])) = t :: applied (t $ Var (("x", 0), dummyT)) T
         | applied t _ = [t];
       val T = Sign.the_const_type (Proof_Context.theory_of ctxt) name;
     in maps (Spec_Rules.retrieve ctxt) (applied (Const (name, dummyT)) T) end\<close>,
  \<open>fun prove_specifications ctxt (_: string) = Spec_Rules.get ctxt\<close>];

structure Prove_Definitions =
struct

structure J = Prove_JSON;
structure S = Prove_States;
structure F = Prove_Facts;

val head_name = Prove_Terms.head_name;
val term = Prove_Terms.term;

(*Inside a locale, what is "Theory.locale.f.simps" outside is "local.f.simps".*)
fun find ctxt name =
  (case Long_Name.explode name of
    _ :: _ :: (rest as _ :: _) => [Long_Name.implode ("local" :: rest), name]
  | _ => [name])
  |> get_first (F.lookup ctxt);

fun find_all ctxt names = map_filter (find ctxt) names |> distinct (eq_fst (op =));

fun groups ctxt names = J.list (F.full_group ctxt (K false)) (find_all ctxt names);

fun hints ths = map prove_name_hint (filter Thm.has_name_hint ths);

fun kind classification rules =
  (case classification of
    Spec_Rules.Equational (Spec_Rules.Primrec _) => "primrec"
  | Spec_Rules.Equational Spec_Rules.Recdef => "fun"
  | Spec_Rules.Equational Spec_Rules.Unknown_Recursion => if length rules = 1 then "definition" else "primrec"
  | Spec_Rules.Inductive => "inductive"
  | Spec_Rules.Co_Inductive => "coinductive"
  | _ => "other");

(*A function has no Spec_Rules until its termination is proved.*)
fun unterminated ctxt name =
  the_default [] (try (Function_Common.retrieve_function_data ctxt) (Const (name, dummyT)))
  |> find_first (fn (t, _) => head_name t = name)
  |> Option.map (fn (_, {fs, psimps, ...}) => ("fun", fs, psimps));

fun specification ctxt name =
  the_default [] (try (prove_specifications ctxt) name)
  |> filter (fn {terms, rough_classification, ...} =>
      exists (fn t => head_name t = name) terms andalso rough_classification <> Spec_Rules.Unknown)
  |> sort (int_ord o apply2 (fn {terms, ...} => if exists (exists_subterm is_Free) terms then 0 else 1))
  |> try hd
  |> (fn SOME {terms, rules, rough_classification, ...} => SOME (kind rough_classification rules, terms, rules)
       | NONE => unterminated ctxt name);

fun defined_head th =
  (case Thm.concl_of th of
    Const ("Pure.eq", _) $ lhs $ _ => head_name lhs
  | _ $ (Const (\<^const_name>\<open>HOL.eq\<close>, _) $ lhs $ _) => head_name lhs
  | _ $ (Const (\<^const_name>\<open>Set.member\<close>, _) $ _ $ set) => head_name set
  | _ $ t => head_name t
  | _ => "");

fun definition ctxt name =
  if is_some (Axclass.class_of_param (Proof_Context.theory_of ctxt) name) then J.null
  else specification ctxt name |> J.option (fn (kind, terms, rules) =>
    let
      val clauses = filter (fn th => defined_head th = name) rules;
      val applied = the (find_first (fn t => head_name t = name) terms);
      val family =
        Long_Name.qualify (Long_Name.qualifier name) (space_implode "_" (map (Long_Name.base_name o head_name) terms));
      val is_inductive = kind = "inductive" orelse kind = "coinductive";
      val unfold =
        if is_inductive then [name ^ ".intros", family ^ ".intros"]
        else (if kind = "definition" then [name ^ "_def"] else [name ^ ".simps", name ^ ".psimps"]) @ hints clauses @ [name];
      val inductions =
        (case find_all ctxt [name ^ ".induct", family ^ ".induct"] of
          [] => [name ^ ".pinduct", family ^ ".pinduct"]
        | found => map fst found) @
        hints (the_list (Induct.lookup_inductP ctxt name));
      val arity = length (snd (strip_comb applied));
      val parameters =
        (case try (Inductive.the_inductive ctxt) applied of
          SOME (_, {raw_induct, ...}) => Int.max (arity, Inductive.params_of raw_induct |> length)
        | NONE => arity);
    in
      J.record
       [("kind", J.string kind),
        ("origin", J.string (F.origin ctxt name)),
        ("clauses", J.list (term ctxt o Thm.prop_of) clauses),
        ("unfold", J.option (J.string o F.written ctxt o fst) (get_first (find ctxt) unfold)),
        ("is_simp", J.bool (not is_inductive andalso exists (F.simp_test ctxt) clauses)),
        ("inductions", groups ctxt inductions),
        ("cases", groups ctxt [name ^ ".cases", family ^ ".cases"]),
        ("parameters", J.int parameters)]
    end);

fun datatype_ ctxt name =
  Ctr_Sugar.ctr_sugar_of ctxt name |> J.option (fn {T, ctrs, casex, selss, split, ...} =>
    let
      val split_names = hints [split];
      val prefixes = name :: map Long_Name.qualifier split_names;
    in
      J.record
       [("type", J.string (Prove_Terms.type_text T)),
        ("origin", J.string (F.origin ctxt name)),
        ("constructors", J.list (term ctxt) ctrs),
        ("case", J.string (head_name casex)),
        ("selectors", J.list (J.list (J.string o head_name)) selss),
        ("split", J.option (J.string o F.written ctxt o fst)
          (get_first (find ctxt) (map (suffix ".splits") prefixes @ split_names))),
        ("inductions", groups ctxt (hints (the_list (Induct.lookup_inductT ctxt name)) @ map (suffix ".induct") prefixes))]
    end);

(*A kind and a name for each. An answer is a JSON text within the reply, so that Python can tell one that it has read.*)
val _ = Prove_Server.define "describe" (fn s :: wanted =>
  let
    val ctxt = S.context s;
    fun describe ("constant", name) = definition ctxt name
      | describe (_, name) = datatype_ ctxt name;
  in J.list (J.string o describe) (Prove_Server.pairs wanted) end);

end;
