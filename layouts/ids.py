"""Names that the layouts, the callbacks and the scripts in assets/ must agree on."""

VERDICT = "verdict"
OVERVIEW = "overview"
ANSWER = "answer"  # the panel that holds the verdict; its request fills the Overview too

# Keys of the address that choose what is shown. They all begin with "view", and no scenario key does.
VIEW = "view"
LOG = "view.log"
AXES = ("view.x", "view.y", "view.z")
WITH_TIME = "view.time"
PIN = "view.pin"
STOCK = "view.stock"
PARAMETER, LOW, HIGH = "view.parameter", "view.low", "view.high"
FAMILY, FAMILY_VALUES = "view.family", "view.values"
MAP_ACROSS, MAP_UP = "view.across", "view.up"
BASIN_ACROSS, BASIN_UP = "view.start-across", "view.start-up"
FLOOR, FLAT = "view.floor", "view.flat"
RISK_STOCK = "view.risk"
MEASURE = "view.measure"
FORM = "view.form."  # followed by the name of a field
POLICY_NAME = FORM + "name"
