"""Every type of check. Logic selects a check by its type or its category, and never by its words."""

from enum import Enum, StrEnum


class Category(StrEnum):
    """What a check of a beam or a member is about. Its value is the `category` in JSON."""

    TIE = "tie"
    STRUT = "strut"
    NODE = "node"
    BEARING = "bearing"
    TRANSVERSE_TENSION = "transverse_tension"
    SECTION_SHEAR = "section_shear"
    FLEXURE = "flexure"
    LOAD_PATH = "load_path"
    ANCHORAGE = "anchorage"
    WEB_REINFORCEMENT = "web_reinforcement"
    REINFORCEMENT_LIMITS = "reinforcement_limits"
    BAR_FIT = "bar_fit"
    CRACK_CONTROL = "crack_control"
    SUSTAINED_STRESS = "sustained_stress"
    CUT_OFF = "cut_off"
    PROPORTIONS = "proportions"


class CheckType(Enum):
    """One type of check.

    Args:
        key: The check's `name` in Python and JSON. Programs select by it, so it never changes.
        category: What it is about.
        label: What it is, in plain words. Default: the key.
    """

    TIE = "tie", Category.TIE
    BOTTOM_TIE = "bottom tie", Category.TIE
    TOP_TIE = "top tie", Category.TIE
    VERTICAL_TIE = "vertical tie", Category.TIE
    STRUT = "strut", Category.STRUT
    BOTTOM_CHORD_STRUT = "bottom chord strut", Category.STRUT
    TOP_CHORD_STRUT = "top chord strut", Category.STRUT
    BEARING = "bearing", Category.BEARING
    BACK_FACE = "back face", Category.NODE
    ANCHOR_PLATE_FACE = "back face, anchorage plate", Category.NODE, "back face under the anchor plate"
    STRUT_FACE = "strut face", Category.NODE
    TRANSVERSE_TENSION = "transverse tension", Category.TRANSVERSE_TENSION
    SECTION_SHEAR = "section shear", Category.SECTION_SHEAR
    SERVICE_CRACKING = "service cracking", Category.CRACK_CONTROL, "diagonal cracking in service"
    FLEXURE = "flexure", Category.FLEXURE, "flexural resistance"
    LEVER_ARM = "lever arm", Category.FLEXURE, "moment on a lever arm of one span"
    SHEAR_PATH = "shear path", Category.LOAD_PATH, "shear of the loads as given"
    MOMENT_PATH = "moment path", Category.LOAD_PATH, "moment of the loads as given"
    ANCHORAGE = "anchorage", Category.ANCHORAGE
    HEADED_BAR_SIZE = "anchorage head, bar size", Category.ANCHORAGE, "size of headed bars"
    HEADED_BAR_COVER = "anchorage head, bar cover", Category.ANCHORAGE, "cover of headed bars"
    HEADED_BAR_SPACING = "anchorage head, bar spacing", Category.ANCHORAGE, "spacing of headed bars"
    WEB_RATIO = "grid", Category.WEB_REINFORCEMENT, "minimum web reinforcement"
    WEB_SPACING = "grid spacing", Category.WEB_REINFORCEMENT, "web reinforcement spacing"
    MINIMUM_STEEL = "minimum steel", Category.REINFORCEMENT_LIMITS
    MINIMUM_FRP = "minimum FRP", Category.REINFORCEMENT_LIMITS, "minimum FRP tension bars"
    MAXIMUM_STEEL = "maximum steel", Category.REINFORCEMENT_LIMITS
    BAR_FIT_WIDTH = "bar fit in width", Category.BAR_FIT
    BAR_FIT_DEPTH = "bar fit in depth", Category.BAR_FIT
    HANGER = "hanger", Category.TIE, "hanger steel"
    HANGER_FIT = "hanger fit", Category.BAR_FIT, "space for the hangers"
    EDGE_LOAD = "edge load", Category.LOAD_PATH, "distributed load between nodes"
    STRUT_BARS = "bars across strut", Category.WEB_REINFORCEMENT, "web bars across the strut"
    CURVED_BAR_NODE = "curved-bar node", Category.NODE, "radius of the curved-bar node"
    BEND_RADIUS = "bend radius", Category.BAR_FIT, "minimum radius of the bend"
    BEND_FIT = "bend fit", Category.BAR_FIT, "space for the bend"
    BEND_ANCHORAGE = "bend anchorage", Category.ANCHORAGE, "anchorage round the bend"
    BARS_INTO_SUPPORT = "bars into support", Category.CUT_OFF, "bottom bars that run into the support"
    BAR_EXTENSION = "bar extension", Category.CUT_OFF, "moment where cut-off bars cease to count"
    BARS_PAST_INFLECTION = "bars past inflection", Category.CUT_OFF, "top bars past the point of inflection"
    SHEAR_AT_CUT_OFF = "shear at cut-off", Category.CUT_OFF, "shear where bars stop in tension"
    SHARE_CUT_OFF = "share cut off", Category.CUT_OFF, "bars that stop at one section"
    CORBEL_SPAN = "corbel span", Category.PROPORTIONS, "shear span of the corbel"
    CORBEL_EDGE = "corbel edge", Category.PROPORTIONS, "depth at the plate's outer edge"
    CORBEL_PLATE = "corbel plate", Category.PROPORTIONS, "plate within the tie's straight length"
    CORBEL_STRUT = "corbel strut", Category.PROPORTIONS, "slope of the corbel's strut"
    CORBEL_FORCE = "corbel force", Category.PROPORTIONS, "minimum horizontal force"
    CORBEL_SHEAR = "corbel shear", Category.SECTION_SHEAR, "maximum shear of the corbel"
    CORBEL_HOOPS = "corbel hoops", Category.WEB_REINFORCEMENT, "horizontal hoops"
    CORBEL_LINKS = "corbel links", Category.WEB_REINFORCEMENT, "vertical links"
    CORBEL_TIE = "corbel tie", Category.TIE, "main tie, with the horizontal force at its plate"
    SHEAR_FRICTION = "shear friction", Category.TIE, "main tie for shear friction"
    PILE_CAP_DEPTH = "pile cap depth", Category.PROPORTIONS, "minimum effective depth"
    BAR_STRESS = "service bar stress", Category.CRACK_CONTROL, "bar stress in service"
    CONCRETE_STRESS = "service concrete stress", Category.CRACK_CONTROL, "concrete stress in service"
    CRACK_WIDTH = "crack width", Category.CRACK_CONTROL
    CRACK_SPACING = "crack control spacing", Category.CRACK_CONTROL, "bar spacing for crack control"
    SIDE_BAR_SPACING = "side bar spacing", Category.CRACK_CONTROL, "spacing of the side bars"
    CRACK_INDEX = "crack control z", Category.CRACK_CONTROL, "crack control parameter z"
    FRP_STRESS = "FRP service stress", Category.SUSTAINED_STRESS, "FRP stress in service"
    SUSTAINED_STRAIN = "sustained strain", Category.SUSTAINED_STRESS, "sustained strain of the FRP bars"
    HOOK_FIT = "hook fit", Category.BAR_FIT, "space for the hook"
    HOOK_TIES = "hook ties", Category.ANCHORAGE, "spacing of the ties round the hooks"
    CONFINEMENT = "anchorage confinement", Category.ANCHORAGE, "stirrups round high-strength bars"
    ANCHOR_PLATE = "anchor plate", Category.ANCHORAGE, "bearing of the anchor plate"
    BAR_SIZE = "bar size", Category.REINFORCEMENT_LIMITS, "minimum bar size"

    # The single strut of a `Beam` has one check of each of these, and of `TIE`.
    SUPPORT_BEARING = "support bearing", Category.BEARING, "bearing at the support"
    LOAD_BEARING = "load bearing", Category.BEARING, "bearing at the load"
    SECTION_LIMIT = "section limit", Category.SECTION_SHEAR, "maximum shear of the section"
    STRUT_AT_SUPPORT = "strut at the support", Category.STRUT
    STRUT_AT_LOAD = "strut at the load", Category.STRUT
    BACK_FACE_AT_SUPPORT = "back face at the support", Category.NODE
    BACK_FACE_AT_LOAD = "back face at the load", Category.NODE
    TOP_CHORD = "top chord", Category.STRUT

    def __init__(self, key: str, category: Category, label: str = "") -> None:
        self.key = key
        self.category = category
        self.label = label or key
