"""Writing a workbook of several sheets."""

import xlsxwriter
import xlwt


def write_workbook(path, sheets):
    path.parent.mkdir(parents=True, exist_ok=True)
    is_old = path.suffix == ".xls"
    book = xlwt.Workbook() if is_old else xlsxwriter.Workbook(path)
    for name, rows in sheets.items():
        sheet = book.add_sheet(name) if is_old else book.add_worksheet(name)
        for row, cells in enumerate(rows):
            for column, cell in enumerate(cells):
                sheet.write(row, column, cell)
    if is_old:
        book.save(path)
    else:
        book.close()
    return path
