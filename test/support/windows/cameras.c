// Stands in for mf.dll, since Wine lists no cameras. The one that works is the video named by CAMERA_VIDEO.
#define COBJMACROS
#include <initguid.h>
#include <mfapi.h>
#include <mferror.h>
#include <mfidl.h>

typedef struct {
  IMFActivate activate;
  const WCHAR *name;
  HRESULT opening;
} Camera;

static ULONG WINAPI release(IMFActivate *camera) { return 1; }

static HRESULT WINAPI getString(IMFActivate *camera, REFGUID key, WCHAR *text, UINT32 size, UINT32 *length) {
  if (!IsEqualGUID(key, &MF_DEVSOURCE_ATTRIBUTE_FRIENDLY_NAME)) return MF_E_ATTRIBUTENOTFOUND;
  lstrcpynW(text, ((Camera *)camera)->name, size);
  return S_OK;
}

static HRESULT WINAPI activateObject(IMFActivate *camera, REFIID wanted, void **result) {
  IMFSourceResolver *resolver;
  IMFByteStream *file;
  IUnknown *source;
  MF_OBJECT_TYPE type;
  WCHAR video[MAX_PATH];
  HRESULT status = ((Camera *)camera)->opening;
  if (FAILED(status)) return status;
  GetEnvironmentVariableW(L"CAMERA_VIDEO", video, MAX_PATH);
  // Opening by URL would need the real mf.dll.
  status = MFCreateFile(MF_ACCESSMODE_READ, MF_OPENMODE_FAIL_IF_NOT_EXIST, MF_FILEFLAGS_NONE, video, &file);
  if (FAILED(status)) return status;
  MFCreateSourceResolver(&resolver);
  status = IMFSourceResolver_CreateObjectFromByteStream(resolver, file, video, MF_RESOLUTION_MEDIASOURCE, NULL, &type,
                                                        &source);
  IMFByteStream_Release(file);
  IMFSourceResolver_Release(resolver);
  if (FAILED(status)) return status;
  status = IUnknown_QueryInterface(source, wanted, result);
  IUnknown_Release(source);
  return status;
}

static IMFActivateVtbl methods = {.Release = release, .GetString = getString, .ActivateObject = activateObject};
static Camera cameras[] = {
    {{&methods}, L"Cam\u00e9ra int\u00e9gr\u00e9e", S_OK},
    {{&methods}, L"Private", E_ACCESSDENIED},
    {{&methods}, L"Taken", MF_E_HW_MFT_FAILED_START_STREAMING},
};

__declspec(dllexport) HRESULT WINAPI MFEnumDeviceSources(IMFAttributes *wanted, IMFActivate ***list, UINT32 *count) {
  GUID type = {0};
  IMFAttributes_GetGUID(wanted, &MF_DEVSOURCE_ATTRIBUTE_SOURCE_TYPE, &type);
  if (!IsEqualGUID(&type, &MF_DEVSOURCE_ATTRIBUTE_SOURCE_TYPE_VIDCAP_GUID)) return E_INVALIDARG;
  *count = ARRAYSIZE(cameras);
  *list = CoTaskMemAlloc(*count * sizeof **list);
  for (UINT32 i = 0; i < *count; i++) (*list)[i] = &cameras[i].activate;
  return S_OK;
}
