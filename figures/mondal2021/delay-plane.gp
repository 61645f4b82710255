# run: stability-boundary
# size: 720,460
# caption: The stability of $E^*$ in the plane of the two delays, for set III. The four published
#   thresholds lie on the curve that the slip in $a_{21}$ gives, well inside the stable region.
#   The squares are the delays of the paper's figures, with their numbers.
held1 = {{parameter delay-thresholds.tau1}}; held2 = {{parameter delay-thresholds.tau2}}
array published1 = [0, {{published tau1-alone}}, held1, {{published tau1-given-tau2}}]
array published2 = [{{published tau2-alone}}, 0, {{published tau2-given-tau1}}, held2]
array true1 = [0, {{computed tau1-alone}}, held1, {{computed tau1-given-tau2}}]
array true2 = [{{computed tau2-alone}}, 0, {{computed tau2-given-tau1}}, held2]
do for [i=1:4] {
    set label "" at true1[i], true2[i] point pt 7 ps 0.9 lc rgb blue front
    set label "" at published1[i], published2[i] point pt 9 ps 1.1 lc rgb vermilion front
}
figure(name, tau1, tau2) = sprintf("set label '%s' at %g, %g ", name, tau1, tau2) \
    ."point pt 5 ps 0.5 lc rgb grey offset 0.4, 0.4 tc rgb '#555555' front"
eval figure("14", {{parameter long-run:fig14.tau1}}, {{parameter long-run:fig14.tau2}})
eval figure("15", {{parameter long-run:fig15.tau1}}, {{parameter long-run:fig15.tau2}})
eval figure("16", {{parameter long-run:fig16.tau1}}, {{parameter long-run:fig16.tau2}})
eval figure("19", {{parameter long-run:fig19.tau1}}, {{parameter long-run:fig19.tau2}})
eval figure("20", {{parameter long-run:fig20.tau1}}, {{parameter long-run:fig20.tau2}})
eval figure("23, 27", {{parameter long-run.tau1}}, {{parameter long-run.tau2}})
eval figure("24", {{parameter long-run:fig24.tau1}}, {{parameter long-run:fig24.tau2}})
eval figure("28", {{parameter long-run:fig28.tau1}}, {{parameter long-run:fig28.tau2}})

if (as_published) {
    set label "E* stable" at graph 0.265, 0.315 center front
    set label "E* unstable" at graph 0.62, 0.33 center front
}
set xlabel "fear delay τ₁"
set ylabel "gestation delay τ₂"
set xrange [0:48]
set yrange [0:32]
set key inside top right vertical width 0
plot {{data boundary}} using "tau1":"tau2" with filledcurves y1=0 fc rgb "#E3F1FA", \
     "" using "tau1":(column("tau1") <= {{bautin_tau1}} ? column("tau2") : NaN) with lines lt 1 \
         lw 2.5 title "true boundary, supercritical", \
     "" using "tau1":(column("tau1") >= {{bautin_tau1}} ? column("tau2") : NaN) with lines lt 3 \
         lw 4 title "true boundary, subcritical", \
     {{data slipped}} using "tau1":"tau2" with lines lt 2 lw 1.5 dt (6, 4) title "with the slip", \
     keyentry with points pt 7 ps 0.9 lc rgb blue title "true thresholds", \
     keyentry with points pt 9 ps 1.1 lc rgb vermilion title "published thresholds", \
     {{data bautin}} using "tau1":"tau2" with points pt 13 ps 0.9 lc rgb black title "Bautin point"
