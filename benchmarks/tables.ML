(*Writes what a theory declares, one tab-separated row a line, for benchmarks/tables.py.*)

fun write_tables ctxt wanted_facts file =
  let
    val thy = Proof_Context.theory_of ctxt;
    val {const_space, constants, ...} = Consts.dest (Proof_Context.consts_of ctxt);
    val {types = type_table, classes = (_, algebra), ...} = Type.rep_tsig (Sign.tsig_of thy);
    val type_space = Name_Space.space_of_table type_table;

    fun spellings long_name =
      let val parts = Long_Name.explode long_name in
        map_range (fn i => Long_Name.implode (drop i parts)) (length parts) @
        [Long_Name.qualify (hd parts) (List.last parts)] |> distinct (op =)
      end;
    fun named kind space name = kind :: name :: filter (fn s => Name_Space.intern space s = name) (spellings name);

    fun class c = "class" :: c :: Sign.minimize_sort thy (Sign.super_classes thy c);
    fun instances (name, arities) =
      "instances" :: name :: map_filter (fn (c, sorts) =>
        if forall (fn sort => Sign.subsort thy (\<^sort>\<open>type\<close>, sort)) sorts then SOME c else NONE) arities;
    val digest = SHA1.rep o SHA1.digest o ML_Syntax.print_term o Thm.prop_of;
    fun fact name = try (Proof_Context.get_thms ctxt) name |> Option.map (fn ths => "fact" :: name :: map digest ths);

    (*The lexicon can only be printed.*)
    val printed = Unsynchronized.ref "";
    val _ =
      Unsynchronized.setmp Private_Output.writeln_fn (fn parts => printed := ! printed ^ implode parts)
        (Print_Mode.setmp [] (Syntax.print_gram o Proof_Context.syntax_of)) ctxt;
    val syntax = translate_string (fn "\n" => " " | c => c) (! printed);

    val rows =
      map (named "constant" const_space o fst) constants @
      map (named "type" type_space) (Name_Space.get_names type_space) @
      map class (Sorts.all_classes algebra) @
      map instances (Symtab.dest (Sorts.arities_of algebra)) @
      map_filter fact wanted_facts @
      [["syntax", XML.content_of (YXML.parse_body syntax)]];
  in File.write (Path.explode file) (cat_lines (map (space_implode "\t") rows)) end;
