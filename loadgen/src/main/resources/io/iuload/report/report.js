// Draws each figure from its data-chart attribute. Names reach the page only as text.
(() => {
  'use strict';

  // Okabe and Ito's colours, with dashes that tell the lines apart in print too.
  const COLOURS = ['#0072b2', '#009e73', '#d55e00', '#cc79a7', '#e69f00', '#56b4e9', '#000000', '#8c8c8c'];
  const DASHES = [[], [8, 4], [2, 3]];
  const MARKS = { phase: '#7d8793', link: '#c2281d', limit: '#1b1f24' };
  const HEIGHT = 250;
  const PRINT_WIDTH = 660;

  const figure = (value) => value.toLocaleString('en-US', { maximumSignificantDigits: 4 });
  const micros = (value) =>
    value < 1e3 ? `${figure(value)} µs` : value < 1e6 ? `${figure(value / 1e3)} ms` : `${figure(value / 1e6)} s`;
  const UNITS = { count: figure, micros, percent: (value) => `${figure(value)}%` };

  function timeAxis(xs) {
    const last = xs[xs.length - 1] ?? 1;
    const [name, size] = last > 10800 ? ['h', 3600] : last > 600 ? ['min', 60] : ['s', 1];
    const half = xs.length > 1 ? (xs[1] - xs[0]) / 2 : 0.5;
    return {
      label: 'time',
      format: (x) => `${figure(x / size)} ${name}`,
      scale: { range: (plot, min, max) => [Math.max(0, min - half), max + half] },
      incrs: [0.1, 0.2, 0.5, 1, 2, 5, 10, 20, 50, 100, 200, 500, 1e3, 1e4].map((step) => step * size),
    };
  }

  const AXES = {
    seconds: timeAxis,
    percentile: () => ({
      label: 'percentile',
      format: (nines) => `${figure(100 - 100 * 10 ** -nines)}%`,
      scale: { range: [0, 4] },
      splits: [Math.log10(2), 1, 2, 3, 4],
    }),
    rate: () => ({
      label: 'rate',
      format: (x) => `${figure(x)}/s`,
      scale: { range: (plot, min, max) => [0, max * 1.05] },
    }),
  };

  const Y_SCALES = {
    count: { range: (plot, min, max) => [0, (max || 1) * 1.15] },
    micros: { distr: 3, range: (plot, min, max) => uPlot.rangeLog(min || 1, (max || 10) * 1.5, 10, true) },
    percent: { range: [0, 112] },
  };

  // A label is left out where it would run into the one before it.
  function drawMarks(plot, marks) {
    const { ctx, bbox } = plot;
    const ratio = uPlot.pxRatio;
    const right = bbox.left + bbox.width;
    const free = { phase: 0, link: 0, limit: 0 };
    ctx.save();
    ctx.font = `${11 * ratio}px system-ui, sans-serif`;
    ctx.textAlign = 'left';
    ctx.textBaseline = 'top';
    ctx.lineWidth = ratio;
    ctx.setLineDash([4 * ratio, 3 * ratio]);
    for (const mark of marks) {
      const x = Math.round(plot.valToPos(mark.x, 'x', true));
      if (x < bbox.left - 2 || x > right) continue;
      ctx.strokeStyle = MARKS[mark.kind];
      ctx.beginPath();
      ctx.moveTo(x, bbox.top);
      ctx.lineTo(x, bbox.top + bbox.height);
      ctx.stroke();
    }
    // Labels come after all lines, on a ground of their own, so that no line strikes one through.
    for (const mark of marks) {
      const x = Math.round(plot.valToPos(mark.x, 'x', true));
      if (x < bbox.left - 2 || x > right) continue;
      const top = bbox.top + (mark.kind === 'link' ? 14 * ratio : 0);
      const label = mark.label.slice(0, 28);
      const width = ctx.measureText(label).width + 4 * ratio;
      const left = x + width > right ? x - width : x + 4 * ratio;
      if (left >= free[mark.kind]) {
        ctx.fillStyle = '#fff';
        ctx.fillRect(left, top, width - 4 * ratio, 12 * ratio);
        ctx.fillStyle = MARKS[mark.kind];
        ctx.fillText(label, left, top);
        free[mark.kind] = left + width;
      }
    }
    ctx.restore();
  }

  function draw(element) {
    const chart = JSON.parse(element.dataset.chart);
    const x = AXES[chart.axis](chart.xs);
    const y = UNITS[chart.unit];
    const shown = (format) => (value) => (value == null ? '' : format(value));
    const grid = { stroke: '#eceff2', width: 1 };
    const decades = (plot, values) => values.map((value) => (Number.isInteger(Math.log10(value)) ? value : null));
    const options = {
      width: element.clientWidth,
      height: HEIGHT,
      scales: { x: { time: false, ...x.scale }, y: Y_SCALES[chart.unit] },
      axes: [
        { grid, size: 34, space: 70, values: (plot, ticks) => ticks.map(shown(x.format)) },
        { grid: { ...grid }, size: 72, values: (plot, ticks) => ticks.map(shown(y)) },
      ],
      series: [
        { label: x.label, value: (plot, value) => shown(x.format)(value) },
        ...chart.lines.map((line, index) => ({
          label: line.label,
          show: index < COLOURS.length,
          stroke: COLOURS[index % COLOURS.length],
          dash: DASHES[index % DASHES.length].map((length) => length * uPlot.pxRatio),
          width: 2,
          points: { show: chart.axis === 'rate' || chart.xs.length <= 30, size: 5 },
          value: (plot, value) => shown(y)(value),
        })),
      ],
      legend: { markers: { dash: (plot, index) => ['solid', 'dashed', 'dotted'][(index - 1) % DASHES.length] } },
      hooks: { draw: [(plot) => drawMarks(plot, chart.marks)] },
    };
    if (x.incrs) options.axes[0].incrs = x.incrs;
    if (x.splits) options.axes[0].splits = x.splits;
    if (chart.unit === 'micros') {
      options.axes[1].filter = options.axes[1].grid.filter = decades;
      options.axes[1].ticks = { filter: decades };
    }
    const plot = new uPlot(options, [chart.xs, ...chart.lines.map((line) => line.values)], element);
    return (width) => plot.setSize({ width: width ?? element.clientWidth, height: HEIGHT });
  }

  const resizers = [...document.querySelectorAll('figure[data-chart]')].map(draw);
  let printing = false;
  const resize = () => resizers.forEach((resizer) => resizer(printing ? PRINT_WIDTH : undefined));
  addEventListener('resize', resize);
  addEventListener('beforeprint', () => ((printing = true), resize()));
  addEventListener('afterprint', () => ((printing = false), resize()));
})();
