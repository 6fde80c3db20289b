(*Replies are JSON text. isabelle_driver/wire.py describes how types and terms are written, and reads them.*)

structure Prove_Wire =
struct

fun needs_escape c = c = #"\"" orelse c = #"\\" orelse Char.ord c < 32;
fun escape c =
  if not (needs_escape c) then String.str c
  else if Char.ord c < 32 then "\\u" ^ StringCvt.padLeft #"0" 4 (Int.fmt StringCvt.HEX (Char.ord c))
  else "\\" ^ String.str c;

fun string s = "\"" ^ (if CharVector.exists needs_escape s then String.translate escape s else s) ^ "\"";
val int = string_of_int;
val bool = Bool.toString;
val null = "null";
fun array items = String.concat ["[", String.concatWith "," items, "]"];
fun list f = array o map f;
fun option f = fn NONE => null | SOME x => f x;
fun record fields = "{" ^ String.concatWith "," (map (fn (key, value) => string key ^ ":" ^ value) fields) ^ "}";

val plain = XML.content_of o YXML.parse_body;


(* types and terms, outwards *)

fun type_words (Type ("prop", [])) = cons "HOL.bool/0"
  | type_words (Type (name, args)) = cons (name ^ "/" ^ int (length args)) #> fold_rev type_words args
  | type_words (TFree (name, sort)) = variable_word name sort
  | type_words (TVar (name, sort)) = variable_word (Term.string_of_vname name) sort
and variable_word name sort = cons (name ^ ":" ^ String.concatWith "," (remove (op =) "HOL.type" sort));

fun type_text T = String.concatWith " " (type_words T []);
fun atom kind name T = string (String.concat [kind, name, " ", type_text T]);

fun term ctxt =
  let
    fun write (Const (\<^const_name>\<open>Trueprop\<close>, _) $ t) = write t
      | write (Const ("Pure.prop", _) $ t) = write t
      | write (Const (\<^const_name>\<open>Groups.zero\<close>, T)) = atom "c" "0" T
      | write (Const (\<^const_name>\<open>Groups.one\<close>, T)) = atom "c" "1" T
      | write (Const (name, T)) = atom "c" name T
      | write (Free (name, T)) = atom "f" (Variable.revert_fixed ctxt name) T
      | write (Var (name, T)) = atom "v" (Term.string_of_vname name) T
      | write (Bound i) = int i
      | write (Abs (name, T, body)) = record [("binds", atom "f" (Name.clean name) T), ("in", write body)]
      | write (t as Const (\<^const_name>\<open>numeral\<close>, T) $ digits) =
          (case try HOLogic.dest_numeral digits of
            SOME n => if n > 1 then atom "c" (int n) (range_type T) else application t
          | NONE => application t)
      | write t = application t
    and application t = list write (op :: (strip_comb t));
  in write end;


(* types and terms, inwards *)

fun read_variable_name text = the (Lexicon.read_variable text);

fun read_type words =
  let
    fun push word stack =
      (case (space_explode ":" word, space_explode "/" word) of
        ([name, classes], _) =>
          let val sort = if classes = "" then ["HOL.type"] else space_explode "," classes
          in (if String.isPrefix "?" name then TVar (read_variable_name name, sort) else TFree (name, sort)) :: stack end
      | (_, [name, arity]) => chop (Value.parse_int arity) stack |-> (fn args => cons (Type (name, rev args)))
      | _ => error ("Bad type: " ^ word));
  in the_single (fold push words []) end;

(*Puts back the Trueprop that was left out, wherever a formula stands under a connective of Pure.*)
fun judgment (Const ("Pure.imp", _) $ a $ b) = Logic.mk_implies (judgment a, judgment b)
  | judgment (Const ("Pure.conjunction", _) $ a $ b) = Logic.mk_conjunction (judgment a, judgment b)
  | judgment (Const ("Pure.all", _) $ Abs (x, T, body)) = Logic.all_const T $ Abs (x, T, judgment body)
  | judgment (Const ("Pure.eq", T) $ a $ b) = Const ("Pure.eq", domain_type T --> domain_type T --> propT) $ a $ b
  | judgment t = HOLogic.mk_Trueprop t;

fun read_term ctxt items =
  let
    fun push "@" (arg :: head :: stack) = (head $ arg) :: stack
      | push item stack =
          let
            val (name, words) = the (List.getItem (space_explode " " (String.extract (item, 1, NONE))));
          in
            (case (String.sub (item, 0), stack) of
              (#"#", _) => Bound (Value.parse_int name) :: stack
            | (#"%", body :: rest) => Abs (name, read_type words, body) :: rest
            | (#"f", _) => Free (the_default name (Variable.lookup_fixed ctxt name), read_type words) :: stack
            | (#"v", _) => Var (read_variable_name name, read_type words) :: stack
            | (#"n", _) => HOLogic.mk_number (read_type words) (Value.parse_int name) :: stack
            | _ => Const (name, read_type words) :: stack)
          end;
    val t = the_single (fold push items []);
  in if String.isPrefix "Pure." (the_default "" (try (dest_Const #> fst) (head_of t))) then judgment t else t end;


(* a digest that is equal for terms that differ only in bound names *)

fun digest t =
  let
    fun hash (factor: word) =
      let
        fun mix n h = let val h' = Word.xorb (h, n) * factor in Word.xorb (h', Word.>> (h', 0w13)) end;
        fun name s h = CharVector.foldl (fn (c, h) => h * factor + Word.fromInt (Char.ord c)) h s |> mix 0w1;
        fun typ (Type (a, Ts)) = fold typ Ts o name a
          | typ (TFree (a, _)) = name a
          | typ (TVar ((a, i), _)) = mix (Word.fromInt i) o name a;
        fun walk (f $ x) h = walk x (walk f (mix 0w2 h))
          | walk (Abs (_, T, body)) h = walk body (typ T (mix 0w3 h))
          | walk (Bound i) h = mix (Word.fromInt (i + 8)) h
          | walk (Const (a, T)) h = typ T (name a h)
          | walk (Free (a, T)) h = typ T (name a (mix 0w4 h))
          | walk (Var ((a, i), T)) h = typ T (name a (mix (Word.fromInt (i + 5)) h));
      in Word.toString (walk t 0w5381) end;
  in string (hash 0w16777619 ^ "." ^ hash 0w461845907) end;

end;
