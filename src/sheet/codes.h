/* codes.h: diagnostics about tables, which the importers use for their other files too. */
#pragma once

#define E_IMPORT_SYNTAX "E740"
#define E_IMPORT_LAYOUT "E741"
#define E_IMPORT_AMBIGUOUS "E743"
#define E_IMPORT_UNSUPPORTED "E747"
#define E_BAD_WORKBOOK "E748"
#define E_NO_SUCH_SHEET "E749"
#define E_CELL_WITHOUT_VALUE "E753"
#define W_CODE_PAGE "W752"
