// A chosen file, in the form that the server takes.

// The server takes 50 MB in one request, and base64 makes a file a third larger.
export const MOST_BYTES = 36e6;

/** A File as `{name, data}`, with its bytes in base64. One over the limit is refused unread, blaming `field`. */
export async function asUpload(file, field = null) {
  const refusal = (message) => Object.assign(new Error(message), { field });
  if (file.size > MOST_BYTES) {
    throw refusal(`"${file.name}" is larger than the limit of ${MOST_BYTES / 1e6} MB. Use the command line for it.`);
  }
  const url = await new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve(reader.result);
    reader.onerror = () => reject(refusal(`"${file.name}" could not be read. Choose it again.`));
    reader.readAsDataURL(file);
  });
  return { name: file.name, data: file.size ? url.slice(url.lastIndexOf(",") + 1) : "" };
}
