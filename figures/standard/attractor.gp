# run: attractor
# size: 600,520
# caption: The attractor, without the way to it.
names = {{names orbit}}
set xlabel word(names, 1) noenhanced
set ylabel word(names, 2) noenhanced
plot {{data orbit}} using 1:2 with lines lt 1 lw ({{rows orbit}} > 20000 ? 0.4 : 1.5)
