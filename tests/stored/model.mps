NAME          STORED
OBJSENSE
    MAX
ROWS
 N  profit
 L  cap
 G  OAK A
 E  tie
 L  spare
COLUMNS
    x         profit    3              cap       1
    y         profit    2              cap       3
    y         spare     1
    größe     profit    -1             OAK A     8
    z "2"     tie       1
    idle      profit    -1             cap       1
RHS
    RHS       cap       4              OAK A     1
    RHS       tie       -2.5           spare     9
RANGES
    RNG       spare     10
BOUNDS
 UP BND       x         3
 FR BND       z "2"
ENDATA
