NAME          STORED
 UL x         _dummy_
 XU y         cap
 XL größe     OAK A
 XU z "2"     tie
ENDATA
