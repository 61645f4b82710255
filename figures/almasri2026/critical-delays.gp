# run: table-points:table1
# caption: The critical delay along the whole family (lines), and the entries of table 1 (symbols)
#   at the places that we infer. A member is stable below its line.
#   $\mu_1 = {{parameter mu1}}$, $\eta_1 = {{parameter eta1}}$, $d_1 = {{parameter d1}}$,
#   $d_2 = {{parameter d2}}$.
$printed << END
x,tau2_0,tau2_01,tau2_03
{{q1_x}},{{published table1-q1-tau0}},{{published table1-q1-tau01}},{{published table1-q1-tau03}}
{{q2_x}},{{published table1-q2-tau0}},{{published table1-q2-tau01}},{{published table1-q2-tau03}}
{{q3_x}},{{published table1-q3-tau0}},{{published table1-q3-tau01}},{{published table1-q3-tau03}}
{{q4_x}},{{published table1-q4-tau0}},{{published table1-q4-tau01}},{{published table1-q4-tau03}}
{{q5_x}},{{published table1-q5-tau0}},{{published table1-q5-tau01}},{{published table1-q5-tau03}}
{{q6_x}},{{published table1-q6-tau0}},{{published table1-q6-tau01}},{{published table1-q6-tau03}}
END
set xlabel "prey density x of the member"
set ylabel "critical delay τ_1"
set autoscale xfix
set offsets 0, 0, 0, graph 0.03
plot {{data curves}} using "x":"tau2_0" with lines lt 1 title "τ_2 = 0", \
     "" using "x":"tau2_01" with lines lt 2 dt (10, 4) title "τ_2 = 0.1", \
     "" using "x":"tau2_03" with lines lt 3 dt (3, 4) title "τ_2 = 0.3", \
     for [k = 1:3] $printed using 1:(column(k + 1)) with points lt k ps 0.9
