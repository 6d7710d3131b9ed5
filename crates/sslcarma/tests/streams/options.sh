# The files of options.txt.

sslcarma simulate --prices --periods 30 | awk 'NR < 3 || NR % 5 == 3' | cut -d, -f1,2,5 >long.csv
sed -n 2,938p long.csv >prices.csv
sslcarma rv long.csv --window 130m --stamp start --returns --out rv.csv
sed '$d' rv.csv >morning.csv
sslcarma forecast rv.csv --model har-d --save forecaster.json
sslcarma backtest rv.csv --models component --forecasts outside.csv
sed -i.old s/component/mine/ outside.csv
sslcarma risk long.csv --window 130m --stamp start --model har-d --save book.json
printf '%s\n' symbol,weight prices,-2 >weights.csv
sed -n 2,900p long.csv >noon.csv
printf '%s\n' date,close 2024-01-08, 2024-02-13, >days.csv
printf '%s\n' date,time,name 2024-01-04,14:00,FOMC 2024-01-16,14:00,FOMC 2024-02-07,14:00,FOMC 2024-02-13,14:00,FOMC >events.csv
printf '%s\n' date,split,dividend 2024-01-09,,0.5 >actions.csv
printf '%s\n' date,time,name 2020-01-03,14:00,FOMC >old-events.csv

# One-minute bars with an outage, a bad print, a stale run, a roll and a repeated stamp.
sslcarma simulate --prices --periods 12 | awk -F, -v OFS=, '
  NR > 2900 { for (k = 2; k <= 5; k++) $k *= 1.03 }
  NR == 1200 { $3 = $5 = $5 * 1.08 }
  NR == 1700 { held = $5 }
  NR > 1700 && NR < 1850 { $2 = $3 = $4 = $5 = held }
  NR < 500 || NR > 640 { print }
  NR == 3207 { $3 = $5 = $3 * 1.001; print }' >dirty.csv

cat >model.json <<'END'
{"format": 1, "ar": [0.7], "step": 1, "noise_variance": 0.01,
 "driver": {"lengths": [3, 1], "rates": [2, 1.5], "jumps": {"law": "exponential", "rate": 0.25}}}
END
sslcarma simulate model.json --periods 40 | awk -F, -v OFS=, 'NR > 1 { $1 += 5 } 1' >even.csv
awk -F, 'BEGIN { print "stamp,y,x" }
  NR > 1 { n = NR - 2; printf "2024-01-%02dT%02d:00Z,%.4f,%.3f\n", 1 + n / 24, n % 24, $2 + 1, 1.5 + sin(n * n) }' even.csv >series.csv
awk 'NR % 9' series.csv >gaps.csv
awk 'NR == 1 { print $0 ",station"; next } { print $0 ",A"; print $0 ",B" }' series.csv >stations.csv
