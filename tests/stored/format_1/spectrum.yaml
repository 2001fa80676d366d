suite: suite.csv
spectrum: {periods: [2 s], strengths: [5 %]}
