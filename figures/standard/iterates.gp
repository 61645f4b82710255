# run: attractor
# size: 600,520
# caption: The iterates on the attractor.
names = {{names iterates}}
set xlabel word(names, 1) noenhanced
set ylabel word(names, 2) noenhanced
set offsets graph 0.03, graph 0.03, graph 0.03, graph 0.03
plot {{data iterates}} using 1:2 with points lt 1 lw 0.5 ps ({{rows iterates}} > 500 ? 0.15 : 0.8)
