"""Isabelle's names for the constants and types that the engine treats specially."""

from hol.logic import SIZE as SIZE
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
OF_NAT = "Nat.semiring_1_class.of_nat"
TO_NAT = "Int.nat"
BALL = "Set.Ball"
BEX = "Set.Bex"
IMAGE = "Set.image"
COLLECT = "Set.Collect"
INSERT = "Set.insert"
BOT = "Orderings.bot_class.bot"
TOP = "Orderings.top_class.top"
BETWEEN = {"..": "Set_Interval.ord_class.atLeastAtMost", "..<": "Set_Interval.ord_class.atLeastLessThan"}
UP_TO = {"..": "Set_Interval.ord_class.atMost", "..<": "Set_Interval.ord_class.lessThan"}
SUM_OVER = "Groups_Big.comm_monoid_add_class.sum"
PRODUCT_OVER = "Groups_Big.comm_monoid_mult_class.prod"
SUP = "Lattices.sup_class.sup"
NIL = "List.list.Nil"
CONS = "List.list.Cons"
LIST_SET = "List.list.set"
MAP = "List.list.map"
SIZE_LIST = "List.list.size_list"
SUM_LIST = "Groups_List.monoid_add_class.sum_list"
PRODUCT_LIST = "Groups_List.monoid_mult_class.prod_list"
ADD_MSET = "Multiset.add_mset"
SET_MSET = "Multiset.set_mset"
FILTER_MSET = "Multiset.filter_mset"
IMAGE_MSET = "Multiset.image_mset"
SUM_MSET = "Multiset.comm_monoid_add_class.sum_mset"
UNITY = "Product_Type.Unity"
PAIR = "Product_Type.Pair"
FST, SND = "Product_Type.prod.fst", "Product_Type.prod.snd"
CASE_PROD = "Product_Type.prod.case_prod"
FUN_UPD = "Fun.fun_upd"
UNDEFINED = "HOL.undefined"
CHAR = "String.char.Char"
UPDATE = "_update"  # ends the name of the function that changes a record's field

LINORDER = "Orderings.linorder"

LIST, SET, PROD = "List.list", "Set.set", "Product_Type.prod"
SUM, OPTION, UNIT = "Sum_Type.sum", "Option.option", "Product_Type.unit"


def set_of(element: Type) -> Type:
    return TypeCon(SET, (element,))
