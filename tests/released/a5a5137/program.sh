# A script written for commit a5a5137. It runs in a copy of files/.

mkdir exact fitted keys

for command in analyze rv inspect simulate filter fit describe montecarlo compare backtest forecast; do
  sslcarma $command --help | sed -nE "s/^ {2,6}(-., )?(--[a-z-]+).*/\"$command \2\": true,/p"
done | sed '1s/^/{\n/; $s/,$/\n}/' >keys/flags.json

for model in seasons means nig inverse-gaussian relative; do
  sslcarma simulate $model.json --periods 2 --seed 5 >exact/simulate-$model.csv
  sslcarma simulate $model.json --periods 12 --seed 6 | sed -n 1,13p >short.csv
  sslcarma filter $model.json short.csv --smooth --ahead 2 --json >exact/filter-$model.json
done
sslcarma filter relative.json short.csv --method ml --json >exact/jumps-relative.json
sslcarma describe nig.json --json >keys/describe.json
sslcarma filter load.json load.csv --column load --station north --ahead 3 --json >exact/filter-load.json
sslcarma filter star.json star.csv --smooth --ahead 2 --paths 1 --seed 3 --out exact/filter-star.csv
sslcarma simulate noisy.json --periods 5 --seed 2 --out short.csv
sslcarma filter noisy.json short.csv --method ml --ahead 2 --json >exact/jumps.json

sslcarma fit load.csv --column load --station north --regressors cold,wind --tz Europe/Berlin \
  --lengths 24 --order 1,0 --report fit.html --json >fitted/fit-load.json
grep -q '</html>' fit.html
sslcarma fit star.csv --errors magerr --time-column mjd --order 2,1 --driver brownian --json >fitted/fit-star.json
sslcarma simulate seasons.json --periods 20 --out path.csv
sslcarma fit path.csv --period 30.5 --harmonics 1 --order 1,0 --driver brownian --json >fitted/fit-seasons.json
sslcarma simulate means.json --periods 600 --out path.csv
sslcarma fit path.csv --lengths 1 --order 1,0 --driver gamma --sampling mean --json >fitted/fit-means.json
sslcarma simulate noisy.json --periods 150 --out path.csv
sslcarma fit path.csv --lengths 3,1 --order 1,0 --method ml --out fitted/ml-model.json --json >keys/fit-ml.json
sslcarma fit path.csv --lengths 3,1 --order 1,0 --noise --mean sample --json >fitted/fit-noise.json
sslcarma fit path.csv --json >keys/fit-chosen.json

sslcarma simulate --prices --periods 34 --seed 3 --out prices.csv
sslcarma rv prices.csv --market nyse --calendar days.csv --window 130m --returns --from 2024-02-13 >exact/rv.csv

for model in adaptive sslcarma-ml har-d; do
  sslcarma forecast --load forecaster-$model.json --json >exact/forecast-$model.json
  sslcarma forecast later.csv --load forecaster-$model.json --market nyse --calendar days.csv --events events.csv \
    --ahead 7 --json >exact/update-$model.json
done
sslcarma forecast later.csv --market nyse --events events.csv --json >fitted/forecast.json
sslcarma backtest later.csv --target day --train 0.8 --models har-d,har,harq,gjr-garch --market nyse \
  --events events.csv --forecasts fitted/forecasts.csv --json >keys/backtest.json
sed -n '1p; s/,har,/,mine,/p' fitted/forecasts.csv >mine.csv
sslcarma backtest later.csv --target day --train 0.8 --models har-d --outside mine.csv --json >fitted/outside.json
