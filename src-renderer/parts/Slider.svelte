<!-- @component A bare slider. -->
<script lang="ts">
  interface Props {
    label: string;
    value: number;
    min: number;
    max: number;
    step?: number;
    /** The value as a screen reader should say it. */
    spoken?: string;
    disabled?: boolean;
    onchange: (value: number) => void;
  }

  const { label, value, min, max, step = 1, spoken, disabled, onchange }: Props = $props();
</script>

<input
  type="range"
  aria-label={label}
  aria-valuetext={spoken}
  {min}
  {max}
  {step}
  {value}
  {disabled}
  style:--filled="{(100 * (value - min)) / (max - min || 1)}%"
  oninput={(event) => onchange(event.currentTarget.valueAsNumber)}
/>

<style>
  input {
    display: block;
    width: 100%;
    height: 20px;
    background: none;
    outline: 0;
    appearance: none;
    cursor: pointer;
  }
  input:disabled {
    opacity: 0.4;
    cursor: default;
  }
  input::-webkit-slider-runnable-track {
    height: 3px;
    border-radius: 2px;
    background: linear-gradient(to right, var(--accent) var(--filled), var(--line-strong) var(--filled));
  }
  input::-webkit-slider-thumb {
    width: 15px;
    height: 15px;
    margin-top: -6px;
    border: 2px solid var(--accent);
    border-radius: 50%;
    background: var(--panel);
    appearance: none;
  }
  input:focus-visible::-webkit-slider-thumb {
    outline: 2px solid var(--focus);
    outline-offset: 1px;
  }
  input::-moz-range-track {
    height: 3px;
    background: linear-gradient(to right, var(--accent) var(--filled), var(--line-strong) var(--filled));
  }
  input::-moz-range-thumb {
    box-sizing: border-box;
    width: 15px;
    height: 15px;
    border: 2px solid var(--accent);
    border-radius: 50%;
    background: var(--panel);
  }
  input:focus-visible::-moz-range-thumb {
    outline: 2px solid var(--focus);
  }
</style>
