# The style of every figure. The harness puts it before each script, after the terminal.

# The harness makes it 0 at the user's own parameters, where a label may no longer be true.
as_published = 1

set encoding utf8
set datafile separator ","
set datafile columnheaders

# The Okabe-Ito palette, which readers with any common colour blindness can tell apart.
blue = "#0072B2"; vermilion = "#D55E00"; green = "#009E73"; purple = "#CC79A7"
orange = "#E69F00"; sky = "#56B4E9"; black = "#000000"; grey = "#777777"; pale = "#DDDDDD"

# 1, 2, 3 are prey, predator, and second predator or superpredator, in every chapter.
set linetype 1 lc rgb blue lw 2 pt 7
set linetype 2 lc rgb vermilion lw 2 pt 5
set linetype 3 lc rgb green lw 2 pt 9
set linetype 4 lc rgb purple lw 2 pt 13
set linetype 5 lc rgb orange lw 2 pt 11
set linetype 6 lc rgb sky lw 2 pt 6
set linetype 7 lc rgb black lw 2 pt 4
set linetype 8 lc rgb grey lw 1.2 pt 8
set linetype cycle 8

# Viridis: ordered in lightness, so it also prints in grey.
set palette defined (0 "#440154", 1 "#46327e", 2 "#365c8d", 3 "#277f8e", 4 "#1fa187", \
                     5 "#4ac16d", 6 "#a0da39", 7 "#fde725")

set border 3 lc rgb "#444444" lw 1
set tics nomirror out scale 0.6 textcolor rgb black
set pointsize 0.7

# Above the frame, a legend never covers data.
set key tmargin center horizontal Left reverse samplen 2 width 1 noautotitle
