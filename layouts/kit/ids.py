"""Names that the layouts, the callbacks and the scripts in assets/ must agree on."""

VERDICT = "verdict"
OVERVIEW = "overview"
RESULTS, MEASURES = "results", "measures"  # where the keyboard may be sent
WORKING_BOX, WORKING_TOP = "working", "working-top"  # the keyboard goes to the first, and the eye to the second
ANSWER = "answer"  # the panel that holds the verdict; its request fills the Overview too

# Keys of the address that choose what is shown. They all begin with "view", and no scenario key does.
VIEW = "view"
LOG = "view.log"
AXES = ("view.x", "view.y", "view.z")
WITH_TIME = "view.time"
PIN, PRESET = "view.pin", "view.preset"
WHOLE = "view.whole"
# These are sent with a request, but never stand in the address.
PLAIN = "view.plain"  # the browser does not have plotly.js yet
FLAT = "view.flat"  # the browser has no WebGL
BRIEF = "view.brief"  # a slider is being dragged
MOVED = "view.moved"  # the slider that was moved last
STOCK = "view.stock"
PARAMETER, LOW, HIGH = "view.parameter", "view.low", "view.high"
FAMILY, FAMILY_VALUES = "view.family", "view.values"
MAP_ACROSS, MAP_UP = "view.across", "view.up"
BASIN_ACROSS, BASIN_UP = "view.start-across", "view.start-up"
FLOOR, RAISED = "view.floor", "view.raised"
SURVEYED, CHARTED = "view.surveyed", "view.charted"  # never in the address: a panel of Harvest is on screen
MEASURE = "view.measure"
FORM = "view.form."  # followed by the name of a field
POLICY_NAME, TUNED = FORM + "name", FORM + "tuned"
TYPED_CAP = "view.cap."  # followed by an effort whose quota has a cap that the user typed
SPREAD = "view.spread"  # the family of paths is open on the Overview
WORKING = "view.working"  # the equilibrium whose working is open on the Overview
ELASTICITY_OF = "view.elasticity"
COMPARED_STOCK = "view.compared"
DATA = "view.data."  # every key that begins so is about the user's files
SHEET, DATA_STOCK, DECIMAL = DATA + "sheet", DATA + "stock", DATA + "decimal"
ROLE, COLUMN = DATA + "role.", DATA + "column."  # followed by a header, and by a state
FIT = "view.fit."
SHAPE, FREE = FIT + "shape", FIT + "free."
SEED, METHOD = FIT + "seed", FIT + "method"
ASSESS = "assess"  # the tab Your stock, which is no model's
PART, EVERY_STOCK = "view.part", DATA + "every"  # its open view; and whether all stocks of a file are assessed
# In a file of several stocks, these keys end in @ and the stock's name.
RECORDS, REFUSED = DATA + "records", DATA + "refused"  # as they were read, or why they could not be
CELLS, VOUCHED, EARLIER = DATA + "cells", DATA + "vouched", DATA + "earlier"
PLAN = "view.plan."
ANSWERS, LABELS = "view.answer.", "view.label."
NAME, UNIT, EFFORT_UNIT = LABELS + "name", LABELS + "unit", LABELS + "effort"
CATCH = "view.catch"
FUTURES, LOOP = "view.futures", "view.loop"  # sent with a plan, but never in the address: results of long work
OF_A_STOCK = (DATA, ANSWERS, LABELS, FIT, PLAN, CATCH)  # how all keys begin that must not pass to another stock
LESSON, STEP, GUESS = "view.lesson", "view.lesson.step", "view.lesson.guess"
PROJECTOR = "view.projector"
OWN = "own"  # the tab of a typed model
EDIT, DRAFT = "view.edit", "view.draft"  # its editor is open; and the rows that the editor sends
