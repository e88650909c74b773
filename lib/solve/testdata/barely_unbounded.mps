* min x - 1.000000005 y, x >= y >= 0. Right: unbounded along (1, 1).
NAME A
ROWS
 N C
 G R
COLUMNS
 X C 1 R 1
 Y C -1.000000005 R -1
RHS
ENDATA
