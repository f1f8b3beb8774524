from pathlib import Path

import pytest

import linewright as lw


@pytest.fixture
def inputs():
    """One invented 12-task line in the forms that planners keep. expected.csv says what each must give."""
    return Path(__file__).with_name("inputs")


@pytest.fixture
def save(tmp_path):
    """Writes text, bytes, or a mapping from sheet name to rows, and returns the path."""

    def write(content, name=None):
        path = tmp_path / (name or ("line.xlsx" if isinstance(content, dict) else "line.csv"))
        if isinstance(content, dict):
            {".xlsx": _xlsx, ".xls": _xls, ".ods": _ods}[path.suffix](content, path)
        else:
            path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return write


@pytest.fixture
def read(save):
    return lambda content, name=None, **options: lw.read(save(content, name), **options)


@pytest.fixture
def refusal(read):
    """The message with which the content is refused."""

    def message(content, name=None, **options):
        with pytest.raises(lw.InputError) as error:
            read(content, name, **options)
        return str(error.value)

    return message


def _xlsx(sheets, path):
    from openpyxl import Workbook

    book = Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(path)


def _xls(sheets, path):
    import xlwt

    book = xlwt.Workbook()
    for name, rows in sheets.items():
        sheet = book.add_sheet(name)
        for row, cells in enumerate(rows):
            for column, cell in enumerate(cells):
                if hasattr(cell, "second"):
                    sheet.write(row, column, cell, xlwt.easyxf(num_format_str="h:mm:ss"))
                elif cell == "#REF!":
                    sheet.row(row).set_cell_error(column, cell)
                else:
                    sheet.write(row, column, cell)
    book.save(path)


def _ods(sheets, path):
    from odf.opendocument import OpenDocumentSpreadsheet
    from odf.table import Table, TableCell, TableRow
    from odf.text import P

    book = OpenDocumentSpreadsheet()
    for name, rows in sheets.items():
        table = Table(name=name)
        for cells in rows:
            row = TableRow()
            for value in cells:
                if hasattr(value, "second"):
                    cell = TableCell(
                        valuetype="time", timevalue=f"PT{value.hour:02}H{value.minute:02}M{value.second:02}S"
                    )
                elif isinstance(value, int | float):
                    cell = TableCell(valuetype="float", value=value)
                elif value == "#REF!":  # as LibreOffice saves an error
                    cell = TableCell(valuetype="string", stringvalue="", formula="of:=#REF!")
                    cell.addElement(P(text=value))
                else:
                    cell = TableCell(valuetype="string")
                    cell.addElement(P(text=value or ""))
                row.addElement(cell)
            table.addElement(row)
        book.spreadsheet.addElement(table)
    book.save(str(path))
