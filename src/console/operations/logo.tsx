import { Group, Input } from '@mantine/core';
import type { ControlProps } from '../forms/fields.js';
import { isLocalImage } from '../shell/brand.js';
import { Buttons } from '../ui/actions.js';
import { pickFile } from '../ui/files.js';

/** Of a property's value. */
const maxLength = 2000;
const heights = [78, 52, 39, 26];

export function LogoControl({ input: { label, error }, value, onChange }: ControlProps) {
  async function choose(): Promise<void> {
    const file = await pickFile('image/*');
    if (file) onChange(await toSmallAddress(file));
  }
  return (
    <Input.Wrapper
      label={label}
      labelElement="div"
      inputWrapperOrder={['label', 'description', 'input', 'error']}
      description="It is made small enough to be stored as text. A plain SVG stays sharpest."
      error={error}
    >
      <Group mt="xs" className="brand">
        {typeof value === 'string' && isLocalImage(value) && <img src={value} alt="The logo" />}
        <Buttons actions={[{ label: 'Choose an image', run: choose }]} />
      </Group>
    </Input.Wrapper>
  );
}

async function toSmallAddress(file: File): Promise<string> {
  const image = new Image();
  image.src = await new Promise<string>((resolve) => {
    const reader = new FileReader();
    reader.onloadend = () => resolve(String(reader.result));
    reader.readAsDataURL(file);
  });
  await image
    .decode()
    .catch(() => Promise.reject(new Error(`${file.name} is no image that this browser can read.`)));
  const smaller = heights.map((height) => {
    const width = Math.max(1, Math.round((height * image.width) / image.height));
    const canvas = Object.assign(document.createElement('canvas'), { width, height });
    canvas.getContext('2d')?.drawImage(image, 0, 0, width, height);
    return canvas.toDataURL('image/webp', 0.8);
  });
  const fitting = [image.src, ...smaller].find(({ length }) => length <= maxLength);
  if (!fitting) throw new Error(`${file.name} has too much detail. Choose a simpler image.`);
  return fitting;
}
