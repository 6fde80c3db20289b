"""Isabelle's names for the constants and types that the engine treats specially."""

from hol.types import Type, TypeCon

PLUS = "Groups.plus_class.plus"
MINUS = "Groups.minus_class.minus"
UMINUS = "Groups.uminus_class.uminus"
TIMES = "Groups.times_class.times"
ABS = "Groups.abs_class.abs"
DIV = "Rings.divide_class.divide"
MOD = "Rings.modulo_class.modulo"
DVD = "Rings.dvd_class.dvd"
POWER = "Power.power_class.power"
LESS = "Orderings.ord_class.less"
LESS_EQ = "Orderings.ord_class.less_eq"
MAX = "Orderings.ord_class.max"
MIN = "Orderings.ord_class.min"
SUC = "Nat.Suc"
SIZE = "Nat.size_class.size"
OF_NAT = "Nat.semiring_1_class.of_nat"
TO_NAT = "Int.nat"
BALL = "Set.Ball"
BEX = "Set.Bex"
IMAGE = "Set.image"
COLLECT = "Set.Collect"
INSERT = "Set.insert"
BOT = "Orderings.bot_class.bot"
SUP = "Lattices.sup_class.sup"
NIL = "List.list.Nil"
CONS = "List.list.Cons"
LIST_SET = "List.list.set"
PAIR = "Product_Type.Pair"
FST, SND = "Product_Type.prod.fst", "Product_Type.prod.snd"
CASE_PROD = "Product_Type.prod.case_prod"
FUN_UPD = "Fun.fun_upd"
UNDEFINED = "HOL.undefined"
CHAR = "String.char.Char"

LINORDER = "Orderings.linorder"

LIST, SET, PROD = "List.list", "Set.set", "Product_Type.prod"


def set_of(element: Type) -> Type:
    return TypeCon(SET, (element,))
