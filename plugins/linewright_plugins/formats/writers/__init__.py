"""Writers of plans."""

import linewright as lw
from linewright_plugins.formats.writers.csv_plan import CsvPlan
from linewright_plugins.formats.writers.json_plan import JsonPlan
from linewright_plugins.formats.writers.pictures import GanttChart, Page
from linewright_plugins.formats.writers.workbook import Workbook


@lw.hookimpl
def linewright_writers() -> list[type[lw.Writer]]:
    return [JsonPlan, CsvPlan, Workbook, Page, GanttChart]
